package io.tickyard.market;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a row describes, and all that follows from that for paging, planning and syncing. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
public enum RecordKind {
    BARS(10_000, "symbol time"),
    TRADES(10_000, "symbol time time_ns"),
    QUOTES(10_000, "symbol time time_ns"),
    /** A page counts a symbol's days, each of which has several rows. */
    AUCTIONS(10_000, "symbol time time_ns"),
    CORPORATE_ACTIONS(1_000, TimeScale.DATES, "process_date", "details", "symbol process_date", "details", 7),
    NEWS(50, TimeScale.INSTANTS, "updated_at", "symbols", "updated_at id", "id", 0),
    OPTION_CONTRACTS(10_000, TimeScale.DATES, "expiration_date", "underlying_symbol symbol", "symbol id", "id", 7),
    ASSETS(RecordKind.UNPAGED, TimeScale.PRESENT, "last_seen", "symbol", "symbol id", "id", 0),
    CALENDAR(RecordKind.UNPAGED, TimeScale.DATES, "date", "", "date", "", 0);

    private static final int UNPAGED = 1_000_000;

    private final int largestPage;
    private final TimeScale times;
    private final String timeColumn;
    private final List<String> naming;
    private final List<String> order;
    private final String key;
    private final Duration listingDelay;

    RecordKind(int largestPage, String order) {
        this(largestPage, TimeScale.INSTANTS, Column.TIME.name(), Column.SYMBOL.name(), order, "", 0);
    }

    RecordKind(
            int largestPage,
            TimeScale times,
            String timeColumn,
            String naming,
            String order,
            String key,
            int daysLate) {
        this.largestPage = largestPage;
        this.times = times;
        this.timeColumn = timeColumn;
        this.naming = words(naming);
        this.order = words(order);
        this.key = key;
        this.listingDelay = Duration.ofDays(daysLate);
    }

    private static List<String> words(String text) {
        return Stream.of(text.split(" ")).filter(word -> !word.isEmpty()).toList();
    }

    public static RecordKind ofLabel(String label) {
        return Choices.parse("type", label, List.of(values()), RecordKind::label);
    }

    public int largestPage() {
        return largestPage;
    }

    /** If not, a reply is one bare list of all records. */
    public boolean isPaged() {
        return largestPage != UNPAGED;
    }

    public Shape shape() {
        return timeColumn.equals(Column.TIME.name()) ? Shape.SERIES : Shape.EVENTS;
    }

    public TimeScale times() {
        return times;
    }

    /** The column by which a range selects rows. */
    public String timeColumn() {
        return timeColumn;
    }

    /** The columns by which symbols select rows. A query's symbols are those of the first. */
    public List<String> naming() {
        return naming;
    }

    /** The columns by which a result is sorted if Alpaca's own order is another. */
    public List<String> order() {
        return order;
    }

    /** The column that tells a record which two slices both fetched. Empty where no record can come twice. */
    public Optional<String> key() {
        return Optional.of(key).filter(column -> !column.isEmpty());
    }

    /** Whether a record keeps its id as it changes. A sync then replaces rows by id, and keeps all others. */
    public boolean hasVersions() {
        return key.equals(Column.ID);
    }

    /** How long after its time Alpaca may first list a record, or change it. A range settles that much later. */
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
