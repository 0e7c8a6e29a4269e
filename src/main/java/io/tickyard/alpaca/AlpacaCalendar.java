package io.tickyard.alpaca;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TimeScale;
import io.tickyard.storage.columns.Batch;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads Alpaca's calendar, which knows of closures that were announced after this release. */
public final class AlpacaCalendar {
    private static final Logger LOG = LoggerFactory.getLogger(AlpacaCalendar.class);

    /** A closed day is known only by the open ones on both sides of it. */
    private static final long MARGIN = 10 * TimeRange.DAY;

    private AlpacaCalendar() {}

    /** Alpaca's for this range, where it can be read at once, and else the built-in rules. */
    public static MarketCalendar orRules(AlpacaSettings settings, TimeRange range, FetchStats stats)
            throws InterruptedException {
        try {
            return read(AlpacaClient.of(settings.impatient()), range, stats);
        } catch (TickyardException e) {
            LOG.info("Going by the built-in calendar, since Alpaca's cannot be read: {}", e.reason());
            return MarketCalendar.RULES;
        }
    }

    private static MarketCalendar read(AlpacaClient client, TimeRange range, FetchStats stats)
            throws InterruptedException {
        TimeRange days = new TimeRange(
                TimeScale.DATES.floor(Math.max(0, range.start() - MARGIN)),
                TimeScale.DATES.floor(Math.max(0, range.end() + MARGIN)) + TimeRange.DAY - 1);
        Query query = new Query(Dataset.CALENDAR, List.of(), days, Map.of(), ReadMode.FAILFAST);
        Map<LocalDate, MarketCalendar.Hours> listed = new HashMap<>();
        SliceReader.forEachRow(client, query, stats, (rows, row) -> {
            LocalDate date = LocalDate.ofEpochDay(rows.column("date").number(row));
            TimeRange regular = between(rows, row, "open", "close")
                    .orElseThrow(() ->
                            new TickyardException(ErrorCode.ALPACA_BAD_REPLY, "It has no hours for " + date + "."));
            listed.put(
                    date,
                    new MarketCalendar.Hours(
                            regular,
                            between(rows, row, "session_open", "session_close").orElse(regular)));
        });
        return new MarketCalendar(listed);
    }

    private static Optional<TimeRange> between(Batch rows, int row, String open, String close) {
        long from = rows.column(open).number(row) * 1000;
        long to = rows.column(close).number(row) * 1000;
        return rows.column(open).isNull(row) || to <= from
                ? Optional.empty()
                : Optional.of(new TimeRange(from, to - 1));
    }
}
