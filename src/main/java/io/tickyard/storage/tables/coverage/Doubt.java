package io.tickyard.storage.tables.coverage;

import com.google.common.collect.Maps;
import io.tickyard.errors.WarningCode;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a table knows to be missing, doubled or unsure among one symbol's rows. It stays until their range is fetched again
 * and shows no such fault.
 *
 * @param since when it was first seen
 * @param askedAt when it was last seen
 */
public record Doubt(WarningCode code, Ranges ranges, State state, long since, long askedAt) {
    /** Each kind, in words. */
    public static final Map<WarningCode, String> MEANINGS = Maps.immutableEnumMap(Map.of(
            WarningCode.SESSIONS_MISSING,
            "Alpaca sent no rows, though there were many just before",
            WarningCode.MALFORMED_RECORDS,
            "Alpaca sent a malformed record, so a row may be missing",
            WarningCode.BARS_INCONSISTENT,
            "Alpaca sent an impossible bar",
            WarningCode.ROWS_OVERLAP,
            "An append met rows that were there already, so they may be there twice",
            WarningCode.HISTORY_KEPT,
            "Alpaca now has fewer rows or none. The earlier ones were kept, and any adjustment follows the days beside them",
            WarningCode.HISTORY_PENDING,
            "The ticker may have a new holder. If that had another until now, Alpaca gives these days from the next day on",
            WarningCode.HISTORY_UNTRACED,
            "A delisted stock has no bar under this ticker, and no listed rename leads to it. If it traded under another, those days may be missing",
            WarningCode.ADJUSTMENT_DOUBTFUL,
            "These prices are adjusted as of an earlier day than those that were appended"));

    public enum State {
        OPEN,
        /** A gap with no later row. The symbol may have stopped trading, so this lapses once rows no longer come late. */
        AWAITED,
        /** An audit has found that Alpaca still sends nothing. It is kept so that the same gap is not told of again. */
        CONFIRMED
    }

    public static Doubt seen(WarningCode code, Ranges ranges, State state, long now) {
        return new Doubt(code, ranges, state, now, now);
    }

    public Doubt in(Ranges others) {
        return new Doubt(code, others, state, since, askedAt);
    }

    /** Whether readers hear of it. */
    public boolean stands() {
        return state != State.CONFIRMED;
    }

    /** Whether a sync is to ask again, where that can help: on the next day, and then whenever the doubt has doubled its age. */
    boolean dueAt(long now) {
        return stands()
                && code != WarningCode.HISTORY_UNTRACED
                && day(now) >= day(askedAt) + Math.max(1, day(askedAt) - day(since));
    }

    private static long day(long time) {
        return TimeRange.date(time, AssetClass.STOCKS.zone()).toEpochDay();
    }

    /** These doubts, with those that differ only in their ranges as one, and none without a range. */
    public static List<Doubt> joined(Stream<Doubt> doubts) {
        Map<Doubt, Ranges> alike = new LinkedHashMap<>();
        doubts.filter(doubt -> !doubt.ranges.isEmpty())
                .forEach(doubt -> alike.merge(doubt.in(Ranges.NONE), doubt.ranges, Ranges::plus));
        return alike.entrySet().stream()
                .map(doubt -> doubt.getKey().in(doubt.getValue()))
                .toList();
    }
}
