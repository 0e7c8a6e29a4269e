package io.tickyard.connector;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.ColumnSpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A read as Spark will run it. It is planned once, when Spark first asks for its size or its partitions. */
final class AlpacaScan implements Batch, SupportsReportStatistics {
    static final int NO_LIMIT = Integer.MAX_VALUE;

    private static final Logger LOG = LoggerFactory.getLogger(AlpacaScan.class);

    /** Slices are read in order here, so each must fit the pages that a reader holds ahead. */
    private static final int MOST_PAGES_A_SLICE = 6;

    private final ConnectorOptions options;
    private final @Nullable Query query;
    private final List<Column> columns;
    private final int limit;
    private @Nullable FetchPlan plan;

    private record ScanSize(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

    /** The query is null where the filters leave nothing to read. */
    AlpacaScan(ConnectorOptions options, @Nullable Query query, List<Column> columns, int limit) {
        this.options = options;
        this.query = query == null ? null : query.withPaging(query.descending(), Math.min(limit, query.pageSize()));
        this.columns = columns;
        this.limit = limit;
    }

    @Override
    public StructType readSchema() {
        return SparkColumns.schema(ColumnSpec.of(columns));
    }

    @Override
    public String description() {
        return options.query().dataset().sparkFormat()
                + (query == null ? " nothing" : " " + query.symbols().size() + " symbols, " + query.range())
                + (limit == NO_LIMIT ? "" : ", limit " + limit);
    }

    @Override
    public Batch toBatch() {
        return this;
    }

    @Override
    public ColumnarSupportMode columnarSupportMode() {
        return ColumnarSupportMode.SUPPORTED;
    }

    @Override
    public CustomMetric[] supportedCustomMetrics() {
        return ReadMetric.all();
    }

    @Override
    public Statistics estimateStatistics() {
        long rows = plan().rows();
        return new ScanSize(OptionalLong.of(rows * (Long.BYTES + readSchema().defaultSize())), OptionalLong.of(rows));
    }

    /** Neighbouring slices share a partition: one for each core, or more if {@code page_limit} asks for it. */
    @Override
    public InputPartition[] planInputPartitions() {
        int cores = SparkSession.active().sparkContext().defaultParallelism();
        long pagesEach = Math.min(options.pageLimit(), plan().requests() / cores + MOST_PAGES_A_SLICE);
        List<List<Slice>> groups = new ArrayList<>();
        long pages = 0;
        for (Slice slice : plan().slices()) {
            if (groups.isEmpty() || pages + FetchPlan.requests(slice) > pagesEach) {
                groups.add(new ArrayList<>());
                pages = 0;
            }
            groups.get(groups.size() - 1).add(slice);
            pages += FetchPlan.requests(slice);
        }
        return groups.stream()
                .map(slices -> new AlpacaReader.SliceGroup(slices, Math.min(cores, groups.size())))
                .toArray(InputPartition[]::new);
    }

    @Override
    public PartitionReaderFactory createReaderFactory() {
        return new AlpacaReader.Factory(
                options.settings(),
                query == null ? options.query() : query,
                columns,
                limit == NO_LIMIT ? SliceReader.Mode.IN_ORDER : SliceReader.Mode.ON_DEMAND);
    }

    private synchronized FetchPlan plan() {
        if (plan == null) {
            try {
                plan = query == null ? FetchPlan.EMPTY : plan(query);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("Planning was stopped");
            }
        }
        return plan;
    }

    private FetchPlan plan(Query asked) throws InterruptedException {
        Planner planner = new Planner(AlpacaClient.of(options.settings()), new FetchStats(), Instant.now());
        long end = planner.readableEnd(asked);
        if (end < asked.range().end()) {
            LOG.warn(
                    "Reading only until {}, the latest time that this Alpaca account may read", TimeRange.instant(end));
        }
        if (end < asked.range().start()) {
            return FetchPlan.EMPTY;
        }
        TimeRange range = new TimeRange(asked.range().start(), end);
        if (limit != NO_LIMIT) {
            return new FetchPlan(List.of(new Slice(0, asked.symbols(), range, 1)), Map.of(), limit);
        }
        FetchPlan planned = planner.plan(asked.withRange(range), Math.min(MOST_PAGES_A_SLICE, options.pageLimit()));
        AlpacaReader.reportRefused(asked, planned.refused());
        return planned;
    }
}
