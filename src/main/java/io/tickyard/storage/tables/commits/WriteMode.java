package io.tickyard.storage.tables.commits;

import io.tickyard.market.Choices;
import java.util.List;

/** What a write does to a table that exists. Every mode creates one that does not. */
public enum WriteMode {
    ERROR_IF_EXISTS("errorIfExists"),
    APPEND("append"),
    OVERWRITE("overwrite"),
    IGNORE("ignore"),
    /** Replaces whatever the table holds of the symbols and ranges that were fetched. */
    SYNC("sync");

    private final String label;

    WriteMode(String label) {
        this.label = label;
    }

    public static WriteMode parse(String text) {
        return Choices.fold(text).equals("error")
                ? ERROR_IF_EXISTS
                : Choices.parse("output.mode", text, List.of(values()), WriteMode::label);
    }

    public String label() {
        return label;
    }
}
