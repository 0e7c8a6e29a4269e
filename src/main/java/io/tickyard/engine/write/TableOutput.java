package io.tickyard.engine.write;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.OutputLayout;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.results.OutputRequest.Buckets;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.commits.WriteMode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A request's {@code output} to a table, checked. What it leaves open stays open: the table decides if it exists, and
 * the dataset if not.
 *
 * @param unpartitioned whether {@code partitionBy} was {@code none}, which overrides the dataset's default
 */
public record TableOutput(
        TableName table,
        WriteMode mode,
        OutputLayout layout,
        boolean unpartitioned,
        @Nullable Buckets buckets,
        @Nullable Compression compression) {
    static final String NONE = "none";

    private static final int MOST_BUCKETS = 1024;
    private static final Set<ValueType> HASHABLE = Set.of(ValueType.TEXT, ValueType.INT, ValueType.LONG);

    public static TableOutput appendTo(TableName table) {
        return new TableOutput(
                table,
                WriteMode.APPEND,
                new OutputLayout(List.of(), List.of(), OutputLayout.UNLIMITED),
                false,
                null,
                null);
    }

    /** Empty where the request is for files. */
    public static Optional<TableOutput> of(@Nullable OutputRequest request, List<ColumnSpec> columns) {
        return request == null || request.table() == null ? Optional.empty() : Optional.of(parse(request, columns));
    }

    public static TableOutput parse(OutputRequest request, List<ColumnSpec> columns) {
        TableName table = TableName.parse("output.table", Objects.requireNonNullElse(request.table(), ""));
        boolean otherFormat =
                request.format() != null && Format.parse("output.format", request.format()) != Format.PARQUET;
        if (otherFormat || request.header() != null) {
            throw TickyardException.invalid("output." + (otherFormat ? "format" : "header")
                    + " is only for files, and a table is always Parquet: remove it, or remove output.table");
        }
        boolean unpartitioned = request.partitionBy() != null
                && request.partitionBy().size() == 1
                && NONE.equalsIgnoreCase(request.partitionBy().get(0));
        TableOutput output = new TableOutput(
                table,
                mode(request),
                OutputLayout.parse(
                        unpartitioned ? null : request.partitionBy(),
                        request.sortBy(),
                        request.maxRecordsPerFile(),
                        columns),
                unpartitioned,
                request.bucketBy() == null ? null : buckets(request.bucketBy(), columns),
                FileOutput.compression(request, Format.PARQUET).orElse(null));
        if (request.refetches() && output.mode != WriteMode.SYNC) {
            throw TickyardException.invalid("output.refetch is only for a sync: set output.mode to sync, or remove it");
        }
        NewTable.check(output, ColumnMatch.schema(SparkSchemas.of(columns)));
        return output;
    }

    public static WriteMode mode(OutputRequest request) {
        return request.mode() == null || request.mode().isBlank()
                ? WriteMode.ERROR_IF_EXISTS
                : WriteMode.parse(request.mode());
    }

    private static Buckets buckets(Buckets asked, List<ColumnSpec> columns) {
        if (asked.column() == null || asked.buckets() == null) {
            throw TickyardException.invalid(
                    "output.bucketBy needs a column and a number, such as {\"column\": \"symbol\", \"buckets\": 16}");
        }
        if (asked.buckets() < 1 || asked.buckets() > MOST_BUCKETS) {
            throw TickyardException.invalid("output.bucketBy.buckets", asked.buckets(), "use 1 to " + MOST_BUCKETS);
        }
        String column = OutputLayout.column("output.bucketBy.column", asked.column(), columns);
        if (!HASHABLE.contains(ColumnSpec.named(column, columns).type())) {
            throw TickyardException.invalid(
                    "output.bucketBy.column", column, "use a column of text or whole numbers, such as symbol");
        }
        return new Buckets(column, asked.buckets());
    }

    /** Empty where the request leaves it open. */
    List<String> partitionBy() {
        return unpartitioned
                ? List.of(NONE)
                : layout.partitionBy().stream().map(Object::toString).toList();
    }

    List<String> sortBy() {
        return layout.sortBy().stream().map(Object::toString).toList();
    }

    /** The request that means exactly this. */
    public OutputRequest toRequest() {
        return new OutputRequest(
                null,
                compression == null ? null : compression.label(),
                partitionBy(),
                sortBy(),
                layout.maxRecordsPerFile() == OutputLayout.UNLIMITED ? null : layout.maxRecordsPerFile(),
                null,
                table.text(),
                mode.label(),
                buckets,
                null);
    }
}
