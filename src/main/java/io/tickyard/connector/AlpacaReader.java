package io.tickyard.connector;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.pages.SliceDelivery;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands Spark one partition's pages as columnar batches. */
final class AlpacaReader implements PartitionReader<ColumnarBatch> {
    private static final Logger LOG = LoggerFactory.getLogger(AlpacaReader.class);

    private final Query query;
    private final FetchStats stats = new FetchStats();
    private final SliceReader reader;
    private @Nullable ColumnarBatch batch;
    private long malformed;

    /** Neighbouring slices, and how many such partitions run at the same time. */
    record SliceGroup(List<Slice> slices, int siblings) implements InputPartition {}

    record Factory(AlpacaSettings settings, Query query, List<Column> columns, SliceReader.Mode mode)
            implements PartitionReaderFactory {
        @Override
        public boolean supportColumnarReads(InputPartition partition) {
            return true;
        }

        @Override
        public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
            return new AlpacaReader(this, (SliceGroup) partition);
        }

        @Override
        public PartitionReader<InternalRow> createReader(InputPartition partition) {
            throw new UnsupportedOperationException("Alpaca sources are read by column");
        }
    }

    private AlpacaReader(Factory read, SliceGroup partition) {
        this.query = read.query;
        this.reader = new SliceReader(
                AlpacaClient.of(read.settings),
                read.query,
                read.columns,
                partition.slices,
                read.mode,
                partition.siblings,
                stats);
    }

    /** A DataFrame has no warnings, so refused symbols go to the log, or fail a read that allows no loss. */
    static void reportRefused(Query query, Map<String, String> refused) {
        if (refused.isEmpty()) {
            return;
        }
        String message = "Alpaca does not take the symbols " + refused.keySet();
        if (query.readMode() == ReadMode.FAILFAST) {
            throw new TickyardException(ErrorCode.ALPACA_BAD_REQUEST, message);
        }
        LOG.warn("{}; reading the others", message);
    }

    @Override
    public boolean next() throws InterruptedIOException {
        try {
            for (Optional<SliceDelivery> next = reader.next(); next.isPresent(); next = reader.next()) {
                if (next.get() instanceof SliceDelivery.End end) {
                    reportRefused(query, end.findings().refused());
                } else if (next.get() instanceof Page page && take(page)) {
                    return true;
                }
            }
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The read was stopped");
        }
    }

    private boolean take(Page page) {
        if (malformed == 0 && !page.rejects().isEmpty()) {
            LOG.warn(
                    "Alpaca sent malformed records, read as {}. The first: {}",
                    query.readMode(),
                    page.rejects().get(0).reason());
        }
        malformed += page.rejects().size();
        batch = SparkColumns.vectors(page.rows());
        return batch.numRows() > 0;
    }

    @Override
    public ColumnarBatch get() {
        return Objects.requireNonNull(batch, "next() comes first");
    }

    @Override
    public CustomTaskMetric[] currentMetricsValues() {
        return new CustomTaskMetric[] {
            new ReadMetric.Pages().of(stats.pages()),
            new ReadMetric.Bytes().of(stats.bytes()),
            new ReadMetric.Retries().of(stats.retries()),
            new ReadMetric.Malformed().of(malformed)
        };
    }

    @Override
    public void close() {
        reader.close();
    }
}
