package io.tickyard.storage.results;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** A request's {@code output} of files, checked and with its defaults filled in. */
public record FileOutput(Encoding encoding, OutputLayout layout) implements Serializable {
    public static FileOutput parse(OutputRequest request, List<ColumnSpec> columns) {
        ColumnSpec.requireDistinctNames(columns);
        if (request.mode() != null || request.bucketBy() != null) {
            throw TickyardException.invalid("output." + (request.mode() != null ? "mode" : "bucketBy")
                    + " is only for a table: set output.table, or remove it");
        }
        if (request.refetches()) {
            throw TickyardException.invalid(
                    "output.refetch is only for a sync: set output.table and output.mode sync, or remove it");
        }
        Format format = request.format() == null ? Format.PARQUET : Format.parse("output.format", request.format());
        Compression compression =
                compression(request, format).orElseGet(() -> Encoding.of(format).compression());
        if (request.header() != null && format != Format.CSV) {
            throw TickyardException.invalid(
                    "output.header", request.header(), "only csv has a header; remove it, or set output.format");
        }
        return new FileOutput(
                new Encoding(format, compression, !Boolean.FALSE.equals(request.header())),
                OutputLayout.parse(request.partitionBy(), request.sortBy(), request.maxRecordsPerFile(), columns));
    }

    /** Bars as classic candle files, one for each symbol. */
    public static FileOutput classic(Encoding.Classic form, boolean header) {
        return new FileOutput(new Encoding(Format.CSV, Compression.NONE, header, form), SymbolFiles.LAYOUT);
    }

    public boolean isClassic() {
        return encoding.classic() != null;
    }

    /** The compression that a request names, which must be one of the format's. */
    public static Optional<Compression> compression(OutputRequest request, Format format) {
        return Optional.ofNullable(request.compression())
                .map(text -> Choices.parse(
                        "output.compression",
                        text.replaceFirst("(?i)^uncompressed$", "none"),
                        format.compressions(),
                        Compression::label));
    }

    /** Every result is kept as Parquet, whatever its format: previews and conversions read that. */
    public Encoding parquet() {
        return encoding.format() == Format.PARQUET ? encoding : Encoding.of(Format.PARQUET);
    }

    /** The request that means exactly this. */
    public OutputRequest toRequest() {
        return new OutputRequest(
                encoding.format().label(),
                encoding.compression().label(),
                layout.partitionBy().stream().map(Object::toString).toList(),
                layout.sortBy().stream().map(Object::toString).toList(),
                layout.maxRecordsPerFile() == OutputLayout.UNLIMITED ? null : layout.maxRecordsPerFile(),
                encoding.format() == Format.CSV ? encoding.header() : null,
                null,
                null,
                null,
                null);
    }
}
