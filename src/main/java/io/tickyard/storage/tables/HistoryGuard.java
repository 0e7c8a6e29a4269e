package io.tickyard.storage.tables;

import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.iceberg.Table;
import org.apache.spark.api.java.JavaRDD;

/**
 * Keeps a sync from replacing settled rows with far fewer. Alpaca answers with nothing, and no error, for a security that
 * it no longer knows by a name, and what is deleted then cannot be fetched again. It goes by the table's rows rather than
 * its coverage, which another program's commit can have ended.
 */
record HistoryGuard(SparkEngine spark, Table table, Coverage coverage) {
    /** A correction takes out a day or two. */
    private static final int MOST_DAYS_LOST = 5;

    private static final int DAYS_FOR_EACH_LOST = 10;

    /** The same sync, less the rows and ranges in which the table's rows are to stay. */
    Load apply(Load load, Load.Claim claim) throws IOException, InterruptedException {
        // Corporate actions and days of the calendar are withdrawn as a matter of course.
        if (!Region.isSeries(table.schema()) || !(load.rows() instanceof Rows.Fetched rows)) {
            return load;
        }
        SortedMap<String, Ranges> kept = new TreeMap<>();
        List<String> shortened = new ArrayList<>();
        compare(claim, rows, kept, shortened);
        claim.recount().fewer().forEach((symbol, days) -> kept.merge(symbol, days, Ranges::plus));
        return kept.isEmpty() && shortened.isEmpty()
                ? load
                : without(load, claim, rows, kept, new Losses(List.copyOf(kept.keySet()), shortened));
    }

    private void compare(Load.Claim claim, Rows.Fetched rows, Map<String, Ranges> kept, List<String> shortened)
            throws IOException, InterruptedException {
        Map<String, Ranges> settled = new HashMap<>(claim.fetched().held());
        settled.replaceAll((symbol, ranges) -> ranges.minus(Ranges.from(claim.unsettledFrom()))
                .minus(claim.recount().compared().getOrDefault(symbol, Ranges.NONE)));
        Region region = Region.of(table, settled);
        Optional<JavaRDD<Batch>> stored = new DataReader(spark, table).keys(region);
        if (stored.isEmpty()) {
            return;
        }
        Region vouched = Region.of(
                table, settled.keySet().stream().collect(Collectors.toMap(symbol -> symbol, coverage::complete)));
        Map<String, Footprint> held = Footprint.of(spark, stored.get(), region, vouched);
        if (held.isEmpty()) {
            return;
        }

        Map<String, Footprint> fetched = Footprint.of(spark, keys(rows), region, vouched);

        held.forEach((symbol, before) -> {
            Footprint after = fetched.getOrDefault(symbol, new Footprint());
            List<TimeRange> lost = before.daysNotIn(after);
            if (lost.size() > Math.min(MOST_DAYS_LOST, before.days() / DAYS_FOR_EACH_LOST)) {
                kept.put(symbol, toKeep(symbol, before, new Ranges(lost), claim));
            } else if (after.vouchedRows() < before.vouchedRows() / 2) {
                kept.put(
                        symbol, toKeep(symbol, before, coverage.complete(symbol).plus(new Ranges(lost)), claim));
            } else if (!lost.isEmpty()) {
                shortened.add(symbol);
            }
        });
    }

    private JavaRDD<Batch> keys(Rows.Fetched rows) {
        return rows.batches(spark, SeriesKey.COLUMNS);
    }

    /** All settled rows of the securities that the loss touches. Rows that were still forming are replaced, if by anything. */
    private Ranges toKeep(String symbol, Footprint before, Ranges lost, Load.Claim claim) {
        Coverage.Holding holding = coverage.of(symbol);
        Ranges span = Ranges.of(before.span());
        if (claim.fetched().of(symbol).empty()) {
            return span.plus(holding.held());
        }
        Ranges afterTheLoss = Ranges.from(lost.span().orElseThrow().end() + 1);
        return holding.securities().stream()
                .map(HeldSecurity::ranges)
                .filter(ranges -> ranges.within(lost).isEmpty())
                .reduce(span.minus(afterTheLoss.minus(holding.complete())), Ranges::minus);
    }

    private Load without(Load load, Load.Claim claim, Rows.Fetched rows, Map<String, Ranges> kept, Losses losses) {
        SortedMap<String, Coverage.Holding> symbols =
                new TreeMap<>(claim.fetched().symbols());
        kept.forEach((symbol, ranges) -> {
            Coverage.Holding fetched = claim.fetched().of(symbol);
            // Without a basis, the next sync would fetch all again, and take what a refetch has just declined.
            boolean sameBasis = ranges.equals(claim.recount().fewer().get(symbol))
                    && Objects.equals(fetched.basis(), coverage.of(symbol).basis());
            symbols.put(symbol, fetched.without(ranges).on(sameBasis ? fetched.basis() : null));
        });
        symbols.values()
                .removeIf(holding ->
                        holding.held().isEmpty() && holding.elsewhere().isEmpty());
        Rows.Fetched rest = new Rows.Fetched(rows.staged(), rows.extents(), Selection.allBut(kept));
        long count = kept.isEmpty()
                ? claim.rows()
                : keys(rest).map(batch -> (long) batch.rows()).fold(0L, Long::sum);
        return Load.ofJob(
                load.output(),
                rest,
                load.metadata(),
                load.writer(),
                new Load.Claim(
                        count,
                        new Coverage(symbols),
                        claim.universe(),
                        claim.assumed(),
                        claim.unsettledFrom(),
                        claim.recount(),
                        losses));
    }
}
