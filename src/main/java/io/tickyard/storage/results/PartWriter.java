package io.tickyard.storage.results;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.FractionDigits;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.formats.RollingWriter;
import io.tickyard.storage.formats.StoredGroup;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes a result's files, each task its own share. Names depend only on the task and the rows, so a task that runs twice
 * replaces its own files. After the result's columns, rows have one of text for each of the layout's partitions.
 */
public record PartWriter(Folder folder, FileOutput output, List<ColumnSpec> columns, Map<String, String> metadata)
        implements RollingWriter.Partitions<List<String>>, Serializable {
    private static final int MOST_FILES = 100_000;
    private static final int LONGEST_PARTITION_IN_A_NAME = 120;

    private static TickyardException tooManyFiles() {
        return new TickyardException(
                ErrorCode.LIMIT_EXCEEDED,
                "The result would have over " + MOST_FILES
                        + " files. Use a coarser output.partitionBy, or a larger output.maxRecordsPerFile.");
    }

    /** Writes Parquet, and no file if there are no rows. */
    public List<Manifest.Part> write(int task, List<Batches.Source> sources) throws IOException {
        RollingWriter.Limits limits = new RollingWriter.Limits(output.layout().maxRecordsPerFile(), Long.MAX_VALUE, 1);
        try (var writer = new RollingWriter<List<String>, Manifest.Part>(
                this, (values, index) -> open(task, index, values), limits)) {
            writer.writeAll(sources);
            writer.finish();
            return writer.files();
        }
    }

    /** What the tasks wrote, less those that had no rows. If none had any, it writes one empty file. */
    public List<List<Manifest.Part>> shares(List<List<Manifest.Part>> written) throws IOException {
        if (written.stream().mapToLong(List::size).sum() > MOST_FILES) {
            throw tooManyFiles();
        }
        List<List<Manifest.Part>> shares =
                written.stream().filter(share -> !share.isEmpty()).toList();
        return shares.isEmpty() ? List.of(List.of(writeEmpty())) : shares;
    }

    /** Writes the manifest, which makes the files a result. */
    public Manifest seal(List<Manifest.Part> parts, Manifest.@Nullable File rejects) throws IOException {
        Manifest manifest = new Manifest(
                Manifest.VERSION,
                output.encoding(),
                metadata,
                output.isClassic() ? SymbolFiles.name(parts) : parts,
                rejects);
        folder.writeJson(Manifest.NAME, manifest);
        return manifest;
    }

    private Manifest.Part writeEmpty() throws IOException {
        try (RollingWriter.OpenFile<Manifest.Part> file = open(0, 0, List.of())) {
            file.rows().finish();
            return file.commit().apply(0L);
        }
    }

    private IntStream partitionColumns() {
        return IntStream.range(
                columns.size(), columns.size() + output.layout().partitionBy().size());
    }

    @Override
    public List<String> of(Batch rows, int row) {
        return partitionColumns().mapToObj(i -> rows.column(i).text(row)).toList();
    }

    @Override
    public Optional<List<String>> of(StoredGroup group) {
        return output.layout().partitionBy().isEmpty() ? Optional.of(List.of()) : Optional.empty();
    }

    @Override
    public int endOfRun(Batch rows, int from, int to) {
        return partitionColumns().reduce(to, (end, i) -> rows.column(i).endOfRun(from, end));
    }

    private RollingWriter.OpenFile<Manifest.Part> open(int task, int index, List<String> values) throws IOException {
        if (index == MOST_FILES) {
            throw tooManyFiles();
        }
        Map<String, String> partition = new LinkedHashMap<>();
        values.forEach(value -> partition.put(
                output.layout().partitionBy().get(partition.size()).toString(), value));
        String name = stem(task, index, values) + output.parquet().extension();
        NewFile file = folder.create(name);
        return new RollingWriter.OpenFile<>(
                output.parquet().open(file, columns, metadata, FractionDigits.NONE),
                () -> 0,
                rows -> {
                    Manifest.File parquet = Manifest.File.of(name, rows, file.commit());
                    return new Manifest.Part(parquet, parquet, partition);
                },
                file);
    }

    private String stem(int task, int index, List<String> partition) {
        OutputLayout layout = output.layout();
        StringBuilder values = new StringBuilder();
        partition.forEach(value -> values.append('-').append(value.replaceAll("[^A-Za-z0-9.-]", "_")));
        values.setLength(Math.min(values.length(), LONGEST_PARTITION_IN_A_NAME));
        return layout.partitionBy().isEmpty() && layout.maxRecordsPerFile() == OutputLayout.UNLIMITED
                ? String.format(Locale.ROOT, "part-%05d", task)
                : String.format(
                        Locale.ROOT,
                        "part-%05d-%05d%s",
                        task,
                        index,
                        values.toString().replace("..", "__"));
    }

    public FractionDigits fractions(List<Manifest.Part> parts) throws IOException {
        return FractionDigits.of(output.encoding(), columns, folder, Manifest.parquetNames(parts));
    }

    /** Writes each of these Parquet files again in the result's own format. */
    public List<Manifest.Part> convert(List<Manifest.Part> parts, FractionDigits fractions) throws IOException {
        List<Manifest.Part> converted = new ArrayList<>();
        for (Manifest.Part part : parts) {
            Manifest.File parquet = part.parquet();
            String name = FilenameUtils.removeExtension(parquet.name())
                    + output.encoding().extension();
            try (NewFile file = folder.create(name);
                    ParquetRows source = ParquetRows.open(folder, parquet.name())) {
                Encoder encoder = output.encoding().open(file, columns, metadata, fractions);
                encoder.append(source);
                encoder.finish();
                converted.add(new Manifest.Part(
                        Manifest.File.of(name, parquet.rows(), file.commit()), parquet, part.partition()));
            }
        }
        return converted;
    }
}
