package io.tickyard.engine.write;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.timestamp_micros;

import com.google.common.collect.Maps;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.commits.Receipts;
import io.tickyard.storage.tables.files.TableRegion;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.iceberg.Table;
import org.apache.iceberg.types.Types;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.util.QuotingUtils;

/**
 * Keeps a sync from deleting what a stream has stored and history did not have yet: ticks that were reported after the
 * fetch, and a bar that was then still forming.
 */
record LiveTail(SparkEngine spark, Table table) {
    /** The longest that a trade may take to be reported. */
    private static final long LENGTH = 15 * TimeRange.MINUTE;

    /** The same sync, with those rows among its own. */
    Load apply(Load load) throws IOException {
        if (StreamSupport.stream(table.snapshots().spliterator(), false).noneMatch(Receipts::isOfAStream)) {
            return load;
        }
        Load.Claim claim = Objects.requireNonNull(load.claim());
        Map<String, Ranges> claimed = claim.fetched().held();
        long from = claimed.values().stream()
                .flatMap(ranges -> ranges.span().stream())
                .mapToLong(span -> span.end() - LENGTH)
                .reduce(claim.unsettledFrom(), Math::max);
        Optional<Dataset<Row>> stored = new RegionReader(spark, table)
                .inside(TableRegion.of(
                        table, Map.copyOf(Maps.transformValues(claimed, ranges -> ranges.within(Ranges.from(from))))));
        if (stored.isEmpty()) {
            return load;
        }
        boolean bars = RowKind.of(table).records().equals(Optional.of(RecordKind.BARS));
        Dataset<Row> fetched = ColumnMatch.conform(load.rows().frame(spark), table.schema());
        Dataset<Row> tail = fetched.where(col("time").geq(timestamp_micros(lit(Bounds.micros(from)))));
        Dataset<Row> lacking = stored.get().as("stored").join(tail.as("fetched"), isFetched(bars), "left_anti");
        if (lacking.count() == 0) {
            return load;
        }
        Dataset<Row> all = (bars ? fetched.join(lacking, new String[] {"symbol", "time"}, "left_anti") : fetched)
                .unionByName(lacking);
        return Load.ofJob(
                load.output(),
                new Rows.Computed(all),
                load.metadata(),
                load.writer(),
                new Load.Claim(
                        all.count(),
                        claim.fetched(),
                        claim.universe(),
                        claim.assumed(),
                        claim.unsettledFrom(),
                        claim.kept(),
                        claim.madeAt()));
    }

    /** A tick is, if one is alike in all but {@code update}. A bar is, unless it has more trades than history's. */
    private Column isFetched(boolean bars) {
        Stream<String> alike = bars
                ? Stream.of("symbol", "time")
                : table.schema().columns().stream().map(Types.NestedField::name).filter(name -> !name.equals("update"));
        Column asFull = coalesce(col("fetched.trade_count").geq(col("stored.trade_count")), lit(true));
        return alike.map(QuotingUtils::quoteIdentifier)
                .map(name -> col("stored." + name).eqNullSafe(col("fetched." + name)))
                .reduce(bars ? asFull : lit(true), Column::and);
    }
}
