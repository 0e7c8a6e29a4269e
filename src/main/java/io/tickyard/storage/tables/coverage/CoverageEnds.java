package io.tickyard.storage.tables.coverage;

import io.tickyard.market.Aliases;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Ranges;
import io.tickyard.market.Shape;
import io.tickyard.market.Symbols;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TimeScale;
import io.tickyard.storage.tables.RowKind;
import java.time.ZoneId;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How far in time a table's coverage goes without a hole. It is worked out at a commit, and is a few numbers however
 * many symbols there are.
 *
 * @param universeUntil the end of the furthest extraction of a universe. A symbol that stops short of it has left the
 *     universe, and no longer counts
 * @param latest the furthest that any symbol goes
 * @param ends by the last instant before their first hole, how many symbols have yet to get later rows
 */
public record CoverageEnds(long universeUntil, long latest, SortedMap<Long, Integer> ends) {
    public static final CoverageEnds NONE =
            new CoverageEnds(Long.MIN_VALUE, Long.MIN_VALUE, Collections.emptySortedMap());

    /** Every symbol counts where {@code universeUntil} is {@link Long#MIN_VALUE}. */
    public static CoverageEnds of(Coverage coverage, RowKind kind, long universeUntil) {
        Dataset dataset = Dataset.ofLabel(kind.dataset()).orElse(null);
        if (dataset == null || dataset.kind().times() == TimeScale.PRESENT) {
            return NONE;
        }
        boolean series = dataset.shape() == Shape.SERIES;
        boolean expires = series && dataset.assetClass() == AssetClass.OPTIONS;
        // The overnight feed opens on the evening before a trading day.
        boolean closes = series
                && dataset.assetClass() != AssetClass.CRYPTO
                && !"boats".equals(kind.values().get(Parameter.FEED.label()));
        Ranges ofAll = coverage.of(Coverage.ALL).held();
        IdentityHashMap<Coverage.Holding, OptionalLong> shared = new IdentityHashMap<>();
        SortedMap<Long, Integer> ends = new TreeMap<>();
        long latest = Long.MIN_VALUE;
        for (Map.Entry<String, Coverage.Holding> symbol : coverage.symbols().entrySet()) {
            OptionalLong end = shared.computeIfAbsent(
                    symbol.getValue(), holding -> end(holding.known().plus(ofAll), universeUntil, closes));
            // A former holder under an alias is not kept current.
            if (end.isPresent() && !Aliases.isOne(symbol.getKey())) {
                latest = Math.max(latest, end.getAsLong());
                if (!expires || end.getAsLong() < Symbols.endOfExpiry(symbol.getKey())) {
                    ends.merge(end.getAsLong(), 1, Integer::sum);
                }
            }
        }
        return new CoverageEnds(universeUntil, latest, ends);
    }

    /** The {@link #universeUntil} once this has been fetched for a universe. */
    public long universeUntilWith(Coverage fetched) {
        return fetched.held().values().stream()
                .flatMap(ranges -> ranges.span().stream())
                .mapToLong(TimeRange::end)
                .reduce(universeUntil, Math::max);
    }

    /** Empty for a symbol that does not count. */
    private static OptionalLong end(Ranges known, long universeUntil, boolean closes) {
        if (known.span().filter(span -> span.end() >= universeUntil).isEmpty()) {
            return OptionalLong.empty();
        }
        long end = known.list().get(0).end();
        for (TimeRange next : known.list().subList(1, known.list().size())) {
            if (!closes || touchesATradingDay(end + 1, next.start() - 1)) {
                break;
            }
            end = next.end();
        }
        return OptionalLong.of(end);
    }

    private static boolean touchesATradingDay(long first, long last) {
        ZoneId zone = AssetClass.STOCKS.zone();
        return TimeRange.date(first, zone)
                .datesUntil(TimeRange.date(last, zone).plusDays(1))
                .anyMatch(MarketCalendar.RULES::isTradingDay);
    }
}
