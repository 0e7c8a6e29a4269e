package io.tickyard.uploads.rows;

import static java.util.stream.Collectors.joining;

import io.tickyard.engine.DataFrames;
import io.tickyard.engine.PartitionReports;
import io.tickyard.engine.Rows;
import io.tickyard.engine.scan.SeriesTasks;
import io.tickyard.errors.Reject;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.ReadMode;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.RejectsFile;
import io.tickyard.storage.series.BarTimes;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * Rows that were read from a {@link RowSource}, in its order. They may be incomplete until {@link #check} has passed, so
 * nothing may be published before it. The check is free once the rows have been computed in full, and a pass otherwise.
 */
public final class InputRows {
    private static final double CHECKED = 0.7;

    private final ReadContext context;
    private final Rows rows;
    private final List<Warning> notes;
    private final Supplier<List<RecordParser.ParseReport>> findings;
    private final List<Field> fields;
    private final String unit;

    private InputRows(
            ReadContext context,
            Rows rows,
            List<Warning> notes,
            Supplier<List<RecordParser.ParseReport>> findings,
            List<Field> fields,
            String unit) {
        this.context = context;

        this.rows = rows;

        this.notes = notes;
        this.findings = findings;
        this.fields = fields;
        this.unit = unit;
    }

    /** Rows that had their types already, so that none can be malformed. */
    public static InputRows of(ReadContext context, Dataset<Row> rows) {
        return new InputRows(context, new Rows.Computed(rows), List.of(), List::of, List.of(), "row");
    }

    public static InputRows of(ReadContext context, Records records, List<Field> fields, List<Warning> notes) {
        PartitionReports<RecordParser.ParseReport> reports = new PartitionReports<>(context.spark());
        List<ColumnSpec> columns = new ArrayList<>(Field.columns(fields));
        if (context.options().readMode() == ReadMode.PERMISSIVE) {
            List<String> names = Stream.concat(
                            ColumnSpec.names(columns).stream(),
                            Stream.of(io.tickyard.market.Column.CORRUPT_RECORD.name()))
                    .toList();
            columns.add(new ColumnSpec(ColumnNames.distinct(names).get(fields.size()), ValueType.TEXT));
        }

        JavaRDD<Batch> rows = records.rdd()
                .mapPartitionsWithIndex(new RecordParser(fields, columns, records, context, reports)::rows, false);
        return new InputRows(
                context, new Rows.Streamed(rows, columns), notes, () -> reports.of(rows), fields, records.unit());
    }

    /** In the form in which they were read. */
    public Rows asRead() {
        return rows;
    }

    public Dataset<Row> rows() {
        return rows.frame(context.spark());
    }

    /** The same rows. Text is parsed into this form. */
    public JavaRDD<Batch> batches() {
        return rows.batches(context.spark());
    }

    /** The same, but that rows which are alike in every column are there once, where the first was. */
    public InputRows withoutRepeats() {
        Dataset<Row> once = rows().withColumn("place", functions.monotonically_increasing_id())
                .groupBy(Stream.of(rows().columns()).map(DataFrames::named).toArray(Column[]::new))
                .agg(functions.min("place").as("place"))
                .orderBy("place")
                .drop("place");
        return new InputRows(context, new Rows.Computed(once), notes, findings, fields, unit);
    }

    /** Of bars: what {@link BarTimes} needs of them. It lasts until the next call for this input. */
    public List<Batches.Source> sortedKeys() throws IOException, InterruptedException {
        Folder folder = context.folder().folder("bar-times");
        folder.delete();
        return SeriesTasks.sort(context.spark(), batches().map(BarTimes::keys), BarTimes.KEYS, folder);
    }

    /** Fails if the read mode, an ambiguous value or the lack of any good record says so. Returns the warnings. */
    public List<Warning> check() {
        List<RecordParser.ParseReport> found = findings.get();
        earliest(found, RecordParser.ParseReport::fatal).ifPresent(fatal -> {
            throw TickyardException.unreadable("Cannot read " + fatal.describe(unit) + ".");
        });
        List<Warning> warnings = new ArrayList<>(notes);
        long records =
                found.stream().mapToLong(RecordParser.ParseReport::records).sum();
        context.report(CHECKED, records);
        earliest(found, RecordParser.ParseReport::first)
                .ifPresent(first -> warnings.add(malformed(malformed(found), records, first)));
        String cut = fields.stream()
                .filter(field ->
                        found.stream().anyMatch(part -> part.cutColumns().contains(field.column())))
                .filter(field -> fields.stream().noneMatch(other -> other.name().equals(field.name() + "_ns")))
                .filter(field -> field.meaning() == Field.Meaning.PLAIN)
                .map(field -> TickyardException.quote(field.name()))
                .collect(joining(", "));
        if (!cut.isEmpty()) {
            warnings.add(
                    new Warning(
                            WarningCode.NANOSECONDS_CUT,
                            "Times in " + cut
                                    + " were cut to microseconds, the limit of TIMESTAMP. To keep the rest, declare a BIGINT column of the same name with _ns added."));
        }
        return warnings;
    }

    private Warning malformed(long malformed, long records, Reject first) {
        boolean kept = context.options().readMode() == ReadMode.PERMISSIVE;
        if (malformed == records && !kept) {
            throw TickyardException.unreadable("No record can be read. The first is at " + first.describe(unit) + ".");
        }
        return new Warning(
                WarningCode.MALFORMED_RECORDS,
                malformed + (malformed == 1 ? " malformed record was " : " malformed records were ")
                        + (kept ? "kept, with _corrupt_record set" : "left out") + ". The first is at "
                        + first.describe(unit) + ". See the file " + Manifest.REJECTS + ".");
    }

    /** A sentence to follow another, on where the first price of zero stands. It is empty unless the rows were parsed. */
    public String firstZeroPrice() {
        return findings.get().stream()
                .filter(part -> part.firstZero() > 0)
                .findFirst()
                .map(part -> " The input's first is at " + unit + " " + part.firstZero() + ".")
                .orElse("");
    }

    /** Writes the malformed records into a result's folder, in the order of the input. Null if there were none. */
    public Manifest.@Nullable File writeRejects(Folder result) throws IOException {
        List<RecordParser.ParseReport> found = findings.get();
        List<String> names = IntStream.range(0, found.size())
                .filter(partition -> found.get(partition).malformed() > 0)
                .mapToObj(RecordParser::rejectsName)
                .toList();
        return RejectsFile.join(context.folder(), names, malformed(found), result);
    }

    private static long malformed(List<RecordParser.ParseReport> found) {
        return found.stream().mapToLong(RecordParser.ParseReport::malformed).sum();
    }

    private static Optional<Reject> earliest(
            List<RecordParser.ParseReport> found, Function<RecordParser.ParseReport, @Nullable Reject> which) {
        return found.stream().map(which).filter(Objects::nonNull).findFirst();
    }
}
