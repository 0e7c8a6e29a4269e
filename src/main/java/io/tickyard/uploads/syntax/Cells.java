package io.tickyard.uploads.syntax;

import org.jspecify.annotations.Nullable;

/** A record's values by column, as text. */
public final class Cells {
    private final @Nullable String[] values;
    private final boolean @Nullable [] declaredText;
    private final @Nullable String flaw;

    Cells(@Nullable String[] values, boolean @Nullable [] declaredText, @Nullable String flaw) {
        this.values = values;
        this.declaredText = declaredText;
        this.flaw = flaw;
    }

    /** Null where the record has no value, and for a negative column. */
    public @Nullable String get(int column) {
        return column >= 0 && column < values.length ? values[column] : null;
    }

    /** Whether the format marks the value as text, as JSON's quotes do, and in CSV the apostrophe before a formula. */
    public boolean isText(int column) {
        return declaredText != null && declaredText[column];
    }

    /** Why the record is malformed, if it is. The values are then those that could be made out. */
    public @Nullable String flaw() {
        return flaw;
    }
}
