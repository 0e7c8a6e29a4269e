package io.tickyard.storage.results;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.formats.FractionDigits;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** A published result, opened for reading. Whatever its size, it is streamed a batch at a time. */
public record StoredResult(Folder folder, Manifest manifest) {
    public static StoredResult open(Folder folder) throws IOException {
        return new StoredResult(
                folder,
                folder.readJson(Manifest.NAME, Manifest.class)
                        .orElseThrow(() -> new TickyardException(
                                ErrorCode.RESULT_EXPIRED,
                                "The result's files are no longer in the warehouse. Submit the job again.")));
    }

    /** Publishes the result of a job whose rows are in a table. It has no parts, but may have a report and rejects. */
    public static void sealWithoutRows(Folder folder, Map<String, String> metadata, Manifest.@Nullable File rejects)
            throws IOException {
        folder.writeJson(
                Manifest.NAME,
                new Manifest(
                        Manifest.VERSION, Encoding.of(Format.PARQUET), new TreeMap<>(metadata), List.of(), rejects));
    }

    /** A file that the manifest offers for download. */
    public Optional<Manifest.File> file(String name) {
        return Stream.concat(manifest.parts().stream().map(Manifest.Part::file), Stream.ofNullable(manifest.rejects()))
                .filter(file -> file.name().equals(name))
                .findFirst();
    }

    /** The encoding in which to serve a format: the result's own, or the format's default. */
    public Encoding encodingFor(Format format) {
        return format == manifest.encoding().format() ? manifest.encoding() : Encoding.of(format);
    }

    /** The stored file that is the whole result in this format, if there is one. */
    public Optional<Manifest.File> wholeAs(Format format) {
        Manifest.Part first = manifest.parts().get(0);
        if (manifest.parts().size() > 1) {
            return Optional.empty();
        }
        return format == manifest.encoding().format()
                ? Optional.of(first.file())
                : Optional.of(first.parquet()).filter(file -> format == Format.PARQUET);
    }

    /** Writes the files of a classic result as one zip. */
    public void writeZip(OutputStream out) throws IOException {
        SymbolFiles.zip(this, out);
    }

    /** Writes all rows as one file. */
    public void writeAs(Format format, OutputStream out) throws IOException {
        Encoding encoding = encodingFor(format);
        List<ColumnSpec> columns = columns();
        List<String> files = Manifest.parquetNames(manifest.parts());
        Encoder encoder =
                encoding.open(out, columns, manifest.metadata(), FractionDigits.of(encoding, columns, folder, files));
        encoder.writeAll(ParquetRows.sources(folder, files));
        encoder.finish();
    }

    /** The rows as a source for Spark. */
    public StagedRows rows() throws IOException {
        return new StagedRows(
                folder,
                manifest.parts().stream()
                        .map(part -> new Folder.Entry(
                                part.parquet().name(), part.parquet().bytes(), Instant.EPOCH))
                        .toList(),
                columns());
    }

    public void eachSymbol(IOConsumer<SymbolReport.Line> lines) throws IOException {
        SymbolReport.read(folder, lines);
    }

    /** Those that were read. */
    public List<String> symbols() throws IOException {
        List<String> symbols = new ArrayList<>();
        eachSymbol(line -> {
            if (line.status() != SymbolReport.Status.SET_ASIDE) {
                symbols.add(line.symbol());
            }
        });
        return symbols;
    }

    /** Some of the rows, from each file in turn. */
    public List<Batches.Source> select(Selection wanted) {
        return ParquetRows.sources(folder, Manifest.parquetNames(manifest.parts())).stream()
                .<Batches.Source>map(file -> () -> wanted.from(file.open()))
                .toList();
    }

    private List<ColumnSpec> columns() throws IOException {
        try (ParquetRows rows =
                ParquetRows.open(folder, manifest.parts().get(0).parquet().name())) {
            return rows.columns();
        }
    }
}
