package io.tickyard.engine.write;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.results.OutputLayout;
import io.tickyard.storage.results.OutputRequest.Buckets;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/** Turns what a request says of a table's layout into Iceberg's terms, and fills in what suits the kind of rows. */
final class NewTable {
    /** Version 2 is the one that every engine reads. */
    static final int FORMAT_VERSION = 2;

    static final String MAX_RECORDS = "tickyard.max-records-per-file";

    private static final String TIME = "time";

    private static final Set<Type.TypeID> PARTITION_TYPES =
            Set.of(Type.TypeID.STRING, Type.TypeID.INTEGER, Type.TypeID.LONG, Type.TypeID.BOOLEAN, Type.TypeID.DATE);

    /** Smaller than Iceberg's defaults, because a sync rewrites whole files, and many tasks may write at once. */
    private static final Map<String, String> PROPERTIES = Map.of(
            TableProperties.FORMAT_VERSION, String.valueOf(FORMAT_VERSION),
            TableProperties.WRITE_TARGET_FILE_SIZE_BYTES, String.valueOf(128 << 20),
            TableProperties.PARQUET_ROW_GROUP_SIZE_BYTES, String.valueOf(16 << 20),
            TableProperties.METADATA_DELETE_AFTER_COMMIT_ENABLED, "true",
            TableProperties.METADATA_PREVIOUS_VERSIONS_MAX, "20");

    /** Iceberg keeps 16 characters of a file's first and last symbol, and an option's has up to 21. */
    private static final Map<String, String> WHOLE_SYMBOLS =
            Map.of(TableProperties.METRICS_MODE_COLUMN_CONF_PREFIX + "symbol", "truncate(32)");

    private NewTable() {}

    /** How what a request asks for differs from a table's layout, in words. What it leaves open does not differ. */
    static List<String> differences(TableLayout held, TableOutput asked) {
        List<String> differences = new ArrayList<>();
        compare("partitionBy", held.partitionBy(), asked.partitionBy(), differences);
        compare("bucketBy", texts(held.bucketBy()), texts(asked.buckets()), differences);
        compare("sortBy", held.sortBy(), asked.sortBy(), differences);
        return differences;
    }

    private static List<String> texts(@Nullable Buckets buckets) {
        return buckets == null ? List.of() : List.of(buckets.toString());
    }

    private static void compare(String field, List<String> held, List<String> asked, List<String> differences) {
        String own = held.isEmpty() ? TableOutput.NONE : String.join(", ", held);
        if (!asked.isEmpty() && !own.equalsIgnoreCase(String.join(", ", asked))) {
            differences.add("its " + field + " is " + own + ", and the request's is " + String.join(", ", asked));
        }
    }

    /** Refuses a layout that no table can have. */
    static void check(TableOutput output, Schema schema) {
        RowKind plain = RowKind.of(Map.of());
        PartitionSpec unusedSpec = spec(output, schema, plain);
        SortOrder unusedOrder = order(output, schema, plain);
    }

    /** Gives a new table the layout that was asked for, and for the rest the one that suits its kind. */
    static Catalog.TableBuilder apply(Catalog.TableBuilder table, TableOutput output, Schema schema, RowKind kind) {
        return table.withPartitionSpec(spec(output, schema, kind))
                .withSortOrder(order(output, schema, kind))
                .withProperties(PROPERTIES)
                .withProperties(schema.findField("symbol") == null ? Map.of() : WHOLE_SYMBOLS)
                .withProperties(fileProperties(output));
    }

    /** What a request says of single files. Unlike the rest, it may differ from one write to the next. */
    static Map<String, String> fileProperties(TableOutput output) {
        Map<String, String> properties = new HashMap<>();
        if (output.compression() != null) {
            properties.put(TableProperties.PARQUET_COMPRESSION, codec(output.compression()));
        }
        if (output.layout().maxRecordsPerFile() != OutputLayout.UNLIMITED) {
            properties.put(MAX_RECORDS, String.valueOf(output.layout().maxRecordsPerFile()));
        }
        return properties;
    }

    /** Iceberg's name for it. */
    static String codec(Compression compression) {
        return compression == Compression.NONE ? "uncompressed" : compression.label();
    }

    static PartitionSpec spec(TableOutput output, Schema schema, RowKind kind) {
        List<OutputLayout.Partition> partitions = output.partitionBy().isEmpty()
                ? usualUnit(schema, kind).stream()
                        .map(unit -> new OutputLayout.Partition(
                                kind.records().map(RecordKind::timeColumn).orElse(TIME), unit))
                        .toList()
                : output.layout().partitionBy();
        PartitionSpec.Builder spec = PartitionSpec.builderFor(schema);
        try {
            partitions.forEach(partition -> add(spec, partition, schema));
            Buckets buckets = output.buckets();
            if (buckets != null) {
                spec.bucket(buckets.column(), Objects.requireNonNull(buckets.buckets()));
            }
            return spec.build();
        } catch (IllegalArgumentException | ValidationException e) {
            throw TickyardException.invalid(
                    "output.partitionBy",
                    String.join(", ", output.partitionBy()),
                    "Iceberg cannot partition so; use one unit of time for a column (" + e.getMessage() + ")");
        }
    }

    private static void add(PartitionSpec.Builder spec, OutputLayout.Partition partition, Schema schema) {
        String column = partition.column();
        if (partition.unit() == null
                && !PARTITION_TYPES.contains(schema.findType(column).typeId())) {
            throw TickyardException.invalid(
                    "output.partitionBy", column, "use a column of text, whole numbers, booleans or dates");
        }
        switch (Objects.requireNonNullElse(partition.unit(), "")) {
            case "year" -> spec.year(column);
            case "month" -> spec.month(column);
            case "day" -> spec.day(column);
            case "hour" -> spec.hour(column);
            default -> spec.identity(column);
        }
    }

    /** The unit in which one busy symbol has some ten thousand rows or more. Daily bars are too few to divide. */
    private static Optional<String> usualUnit(Schema schema, RowKind kind) {
        RecordKind records = kind.records().orElse(RecordKind.BARS);
        if (records == RecordKind.NEWS) {
            return Optional.of("month");
        } else if (records == RecordKind.AUCTIONS || records == RecordKind.OPTION_CONTRACTS) {
            return Optional.of("year");
        } else if (!isSeries(schema, kind)) {
            return Optional.empty();
        }
        String timeframe = kind.values().get("timeframe");
        if (timeframe == null) {
            return Optional.of("day");
        }
        if (timeframe.matches(".*(Day|Week|Month)")) {
            return Optional.empty();
        }
        return Optional.of(timeframe.matches(".*Hour|[1-5]\\dMin") ? "year" : "month");
    }

    private static boolean isSeries(Schema schema, RowKind kind) {
        return !kind.dataset().isEmpty() && Types.TimestampType.withZone().equals(schema.findType(TIME));
    }

    private static SortOrder order(TableOutput output, Schema schema, RowKind kind) {
        List<OutputLayout.SortKey> keys = output.layout().sortBy();
        if (keys.isEmpty() && !kind.dataset().isEmpty()) {
            keys = kind.records().orElse(RecordKind.TRADES).order().stream()
                    .filter(column -> schema.findField(column) != null)
                    .map(column -> new OutputLayout.SortKey(column, false))
                    .toList();
        }
        SortOrder.Builder order = SortOrder.builderFor(schema);
        for (OutputLayout.SortKey key : keys) {
            if (!schema.findType(key.column()).isPrimitiveType()) {
                throw TickyardException.invalid(
                        "output.sortBy", key.column(), "a table cannot sort by a nested column");
            }
            if (key.descending()) {
                order.desc(key.column());
            } else {
                order.asc(key.column());
            }
        }
        return order.build();
    }
}
