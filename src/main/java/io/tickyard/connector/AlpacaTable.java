package io.tickyard.connector;

import io.tickyard.storage.columns.ColumnSpec;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** One query as a read-only table. It reports no properties, because its options hold the keys. */
final class AlpacaTable implements SupportsRead {
    private final ConnectorOptions options;

    AlpacaTable(ConnectorOptions options) {
        this.options = options;
    }

    @Override
    public String name() {
        return options.query().dataset().sparkFormat();
    }

    @Override
    @SuppressWarnings("deprecation")
    public StructType schema() {
        return SparkColumns.schema(ColumnSpec.of(options.query().columns()));
    }

    @Override
    public Set<TableCapability> capabilities() {
        return Set.of(TableCapability.BATCH_READ);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap sameOptions) {
        return new AlpacaScanBuilder(options);
    }
}
