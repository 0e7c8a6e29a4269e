package io.tickyard.storage.series;

import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Applies cancels and corrections. Which trade a message means can only be told from all of that symbol's day, so a
 * second read goes ahead through the days that have any. It holds one such day's messages, and the trades that they name.
 *
 * @param messages the corrections, and then the cancels, of the wanted rows' whole days
 * @param trades of those days
 */
record TradeAmendments(List<AmendmentRuns> messages, AmendmentRuns trades, TradingDays days, Selection wanted)
        implements Amendments {
    static final List<String> NEEDS = List.of("exchange", "id", "price", "size", "update");

    @Override
    public List<String> needs() {
        return NEEDS;
    }

    @Override
    public List<AmendmentRuns> sources() {
        return Stream.concat(messages.stream(), Stream.of(trades)).toList();
    }

    @Override
    public Batches over(Batches.Source stored, List<ColumnSpec> columns, Bounds symbols) throws IOException {
        Selection part = Selection.ALL.within(symbols);
        return ChangeOverlay.of(
                stored, () -> new Changes(part, amendedDays(part), columns), columns, TradeAmendments::choose);
    }

    /** A change takes the place among its ties that its value says, or else follows them. */
    private static List<Integer> choose(Batch rows, int first, int firstChange, int end) {
        BatchColumn places = rows.column(ChangeOverlay.CHANGE.name());
        List<Integer> chosen = IntStream.range(first, firstChange).boxed().collect(Collectors.toList());
        for (int row = firstChange; row < end; row++) {
            if (places.number(row) < firstChange - first) {
                chosen.set((int) places.number(row), row);
            } else {
                chosen.add(row);
            }
        }
        return chosen;
    }

    /** For each symbol, from the first day that has a message to the last. */
    private Selection amendedDays(Selection part) throws IOException {
        Map<String, TimeRange> spans = new HashMap<>();
        for (AmendmentRuns some : messages) {
            try (Batches rows = some.open(part)) {
                rows.forEach(batch -> {
                    KeyColumns keys = new KeyColumns(batch);
                    for (int row = 0; row < batch.rows(); row++) {
                        spans.merge(
                                keys.symbol(row),
                                days.at(keys.instant(row)).range(),
                                (one, other) -> new TimeRange(
                                        Math.min(one.start(), other.start()), Math.max(one.end(), other.end())));
                    }
                });
            }
        }
        return Selection.of(Maps.transformValues(spans, Ranges::of));
    }

    /** The changes of the wanted rows, a symbol's day at a time. */
    private final class Changes implements Batches {
        private final List<ColumnSpec> columns;
        private final List<SeriesCursor> told;
        private final SeriesCursor traded;

        Changes(Selection part, Selection amendedDays, List<ColumnSpec> columns) {
            this.columns = columns;
            this.told = messages.stream()
                    .map(some -> new SeriesCursor(() -> some.open(part)))
                    .toList();
            this.traded = new SeriesCursor(() -> trades.open(amendedDays));
        }

        @Override
        public @Nullable Batch next() throws IOException {
            for (SeriesKey first = firstMessage(); first != null; first = firstMessage()) {
                TimeRange times = days.at(first.nanos()).range();
                AmendedDay day = new AmendedDay(columns);
                for (SeriesCursor cursor : told) {
                    cursor.pass(first.symbol(), times, day::hear);
                }
                traded.pass(first.symbol(), times, day::see);
                Batch all = day.changes();
                Batch changes = all.select(wanted.in(all));
                if (changes.rows() > 0) {
                    return changes;
                }
            }
            return null;
        }

        private @Nullable SeriesKey firstMessage() throws IOException {
            List<SeriesKey> keys = new ArrayList<>();
            for (SeriesCursor cursor : told) {
                cursor.key().ifPresent(keys::add);
            }
            return keys.stream().min(Comparator.naturalOrder()).orElse(null);
        }

        @Override
        public void close() throws IOException {
            IOUtils.close(Stream.concat(told.stream(), Stream.of(traded)).toArray(Closeable[]::new));
        }
    }
}
