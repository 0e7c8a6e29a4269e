package io.tickyard.candles;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.TextDictionary;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.series.RowHashes;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.PlainNumber;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The first step, on the input in its own order: drops the trades or bars that do not count, and leaves of the others
 * what candles need. Their exact time is then {@code time_ns}.
 */
final class TradeFilter implements UnaryOperator<Batch> {
    /** The {@link Conditions} bits. */
    static final String EFFECT = "effect";

    /** The text of an id that is no number, or too long for {@code id}. */
    static final String LONG_ID = "long_id";

    /** A hash of a trade's other columns. */
    static final String REST = "rest";

    private final CandlePlan plan;
    private final List<ColumnSpec> columns;
    private final TradeCounts counts;
    private final Predicate<String> wanted;
    private final TimeWindow.Filter window;
    private final ConditionEffects effects;
    private final TextDictionary names = new TextDictionary(Integer.MAX_VALUE);
    private final List<InputOrder.Symbol> symbols = new ArrayList<>();
    private final BitSet unwanted = new BitSet();

    /** @param columns those of {@link InputColumns#sifted} */
    TradeFilter(CandlePlan plan, List<ColumnSpec> columns, TradeCounts counts) {
        this.plan = plan;
        this.columns = columns;
        this.counts = counts;
        this.wanted = plan.recipe().symbols().compile();
        this.window = new TimeWindow.Filter(plan.recipe().window(), plan.zone(), plan.session());
        this.effects = new ConditionEffects(plan.hasDailyRules());
    }

    @Override
    public Batch apply(Batch read) {
        Map<String, BatchColumn> made = new HashMap<>();
        made.put(
                "symbol",
                plan.onlySymbol() == null ? read.column("symbol") : BatchColumn.ofText(plan.onlySymbol(), read.rows()));
        made.put("time_ns", plan.stampedAtEnd() ? justBefore(exactTimes(read)) : exactTimes(read));
        if (ColumnSpec.names(columns).contains(REST)) {
            made.put(REST, RowHashes.without(read, Set.of("symbol", "time", "time_ns", "price", "size", "id")));
        }
        BitSet kept = filter(Objects.requireNonNull(made.get("symbol")), Objects.requireNonNull(made.get("time_ns")));
        if (!plan.recipe().allTrades()) {
            read.find("update").ifPresent(updates -> effects.dropVoid(updates, kept, counts));
        }
        if (plan.appliesRules()) {
            made.put(EFFECT, effects.of(read, kept, counts));
        }
        seeZeroPrices(read, kept);
        read.find("id").filter(ids -> ids.type() == ValueType.TEXT).ifPresent(ids -> addNumbers(ids, made));
        read.find("size").or(() -> read.find("volume")).ifPresent(sizes -> counts.seeSizes(sizes, kept));
        List<BatchColumn> values = columns.stream()
                .map(column -> Optional.ofNullable(made.get(column.name()))
                        .or(() -> read.find(column.name()))
                        .orElseGet(() -> BatchColumn.ofNulls(column.type(), read.rows())))
                .toList();
        return new Batch(columns, values, read.rows()).select(kept);
    }

    /** A bar that is stamped at its end belongs where its last instant does. */
    private static BatchColumn justBefore(BatchColumn ends) {
        return BatchColumn.ofNumbers(
                ValueType.LONG,
                new BitSet(),
                Arrays.stream(ends.numbers(), 0, ends.rows())
                        .map(end -> end - 1)
                        .toArray());
    }

    private void seeZeroPrices(Batch read, BitSet kept) {
        BitSet zeros = ZeroPrices.zeros(read, plan);
        zeros.and(kept);
        boolean leftOut = plan.recipe().leaveOut().contains(Recipe.ZERO_PRICES);
        counts.seeZeroPrices(zeros.cardinality(), leftOut);
        if (leftOut) {
            kept.andNot(zeros);
        }
    }

    /** Where the time and its count disagree, someone has changed the time, and it wins. */
    private static BatchColumn exactTimes(Batch read) {
        BatchColumn times = read.column("time");
        BatchColumn exact = read.find("time_ns").orElse(null);
        if (exact == null || exact.nullCount() == read.rows()) {
            return times;
        }
        long[] nanos = new long[read.rows()];
        for (int row = 0; row < nanos.length; row++) {
            long time = times.number(row);
            boolean agree = exact.number(row) >= time && exact.number(row) < time + 1000;
            nanos[row] = agree && (exact.number(row) != 0 || !exact.isNull(row)) ? exact.number(row) : time;
        }
        return BatchColumn.ofNumbers(ValueType.LONG, new BitSet(), nanos);
    }

    private BitSet filter(BatchColumn symbolColumn, BatchColumn times) {
        int rows = times.rows();
        BitSet kept = new BitSet(rows);
        kept.set(0, rows);
        long[] nanos = times.numbers();
        boolean oneSymbol = symbolColumn.endOfRun(0, rows) == rows;
        for (int from = 0, to; from < rows; from = to) {
            to = oneSymbol ? rows : from + 1;
            int symbol = symbol(symbolColumn, from);
            symbols.get(symbol).see(nanos, from, to);
            if (unwanted.get(symbol)) {
                counts.drop(TradeCounts.Drop.SYMBOL, to - from);
                kept.clear(from, to);
            }
        }
        counts.see(nanos, rows);
        for (int row = kept.nextSetBit(0); row >= 0 && !window.takesAll(); row = kept.nextSetBit(row + 1)) {
            TradeCounts.Drop why = window.objection(nanos[row]);
            if (why != null) {
                counts.drop(why, 1);
                kept.clear(row);
            }
        }
        return kept;
    }

    private int symbol(BatchColumn column, int row) {
        int index = names.indexOf(column, row);
        if (index == symbols.size()) {
            symbols.add(counts.direction().of(column.text(row)));
            unwanted.set(index, !wanted.test(column.text(row)));
        }
        return index;
    }

    /** Ids that are digits alone, which parsing has left without zeros in front. */
    private static void addNumbers(BatchColumn texts, Map<String, BatchColumn> made) {
        PlainNumber number = new PlainNumber(Notation.POINT);
        long[] ids = new long[texts.rows()];
        BitSet none = new BitSet();
        BitSet asText = new BitSet();
        for (int row = 0; row < ids.length; row++) {
            int length = texts.length(row);
            if (length > 0
                    && number.read(texts.bytes(), texts.offsets()[row], texts.offsets()[row + 1])
                    && number.isWhole()) {
                ids[row] = number.toLong();
            } else if (length > 0 && isDigits(texts, row)) {
                ids[row] = Long.MAX_VALUE;
                asText.set(row);
            } else {
                none.set(row);
                asText.set(row, length > 0);
            }
        }
        made.put("id", BatchColumn.ofNumbers(ValueType.LONG, none, ids));
        if (!asText.isEmpty()) {
            BatchColumn kept = new BatchColumn(ValueType.TEXT);
            for (int row = 0; row < ids.length; row++) {
                if (asText.get(row)) {
                    kept.addBytes(texts.binary(row));
                } else {
                    kept.addNull();
                }
            }
            made.put(LONG_ID, kept);
        }
    }

    private static boolean isDigits(BatchColumn texts, int row) {
        for (int at = texts.offsets()[row]; at < texts.offsets()[row + 1]; at++) {
            if (texts.bytes()[at] < '0' || texts.bytes()[at] > '9') {
                return false;
            }
        }
        return true;
    }
}
