package io.tickyard.market;

import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** What a row describes, and all that follows from that for paging, planning and syncing. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
public enum RecordKind {
    BARS(10_000, Shape.SERIES, TimeScale.INSTANTS, List.of("symbol", "time"), List.of(), Duration.ZERO),
    TRADES(10_000, Shape.SERIES, TimeScale.INSTANTS, List.of("symbol", "time", "time_ns"), List.of(), Duration.ZERO),
    QUOTES(10_000, Shape.SERIES, TimeScale.INSTANTS, List.of("symbol", "time", "time_ns"), List.of(), Duration.ZERO),
    CORPORATE_ACTIONS(
            1_000,
            Shape.EVENTS,
            TimeScale.DATES,
            List.of("symbol", "process_date"),
            List.of("details"),
            Duration.ofDays(7));

    private final int largestPage;
    private final Shape shape;
    private final TimeScale times;
    private final List<String> order;
    private final List<String> key;
    private final Duration listingDelay;

    RecordKind(
            int largestPage,
            Shape shape,
            TimeScale times,
            List<String> order,
            List<String> key,
            Duration listingDelay) {
        this.largestPage = largestPage;
        this.shape = shape;
        this.times = times;
        this.order = order;
        this.key = key;
        this.listingDelay = listingDelay;
    }

    public static RecordKind ofLabel(String label) {
        return Choices.parse("type", label, List.of(values()), RecordKind::label);
    }

    public int largestPage() {
        return largestPage;
    }

    public Shape shape() {
        return shape;
    }

    public TimeScale times() {
        return times;
    }

    /** The columns by which a result is sorted if Alpaca's own order is another. */
    public List<String> order() {
        return order;
    }

    /** The columns that tell a record which two slices both fetched. None where no record can come twice. */
    public List<String> key() {
        return key;
    }

    /** How long after its time Alpaca may first list a record. A range settles that much later. */
    public Duration listingDelay() {
        return listingDelay;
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
