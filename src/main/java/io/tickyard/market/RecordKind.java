package io.tickyard.market;

import java.util.List;
import java.util.Locale;

/** What a row describes. */
public enum RecordKind {
    BARS(10_000),
    TRADES(10_000),
    QUOTES(10_000),
    CORPORATE_ACTIONS(1_000);

    private final int largestPage;

    RecordKind(int largestPage) {
        this.largestPage = largestPage;
    }

    public static RecordKind ofLabel(String label) {
        return Choices.parse("type", label, List.of(values()), RecordKind::label);
    }

    public int largestPage() {
        return largestPage;
    }

    /** The key under which a reply from Alpaca holds its records. */
    public String replyKey() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The name in routes and in a job's {@code type}. */
    public String label() {
        return replyKey().replace('_', '-');
    }
}
