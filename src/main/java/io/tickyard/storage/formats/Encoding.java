package io.tickyard.storage.formats;

import io.tickyard.storage.columns.ColumnSpec;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * All that decides the bytes of a file, given its rows.
 *
 * @param header whether CSV starts with the column names
 * @param classic set if CSV takes the form of the classic candle file
 */
public record Encoding(
        Format format,
        Compression compression,
        boolean header,
        @Nullable Classic classic) implements Serializable {
    /** Times are written as the clocks of {@code zone} show them, and prices with exactly {@code decimals}. */
    public record Classic(String zone, int decimals) implements Serializable {}

    public Encoding(Format format, Compression compression, boolean header) {
        this(format, compression, header, null);
    }

    /** The format with its defaults. */
    public static Encoding of(Format format) {
        return new Encoding(format, format.compressions().get(0), true);
    }

    public String extension() {
        return "." + format.label() + (!wrapped() ? "" : compression == Compression.GZIP ? ".gz" : ".zst");
    }

    public String mediaType() {
        return wrapped()
                ? "application/" + compression.label()
                : format.mediaTypes().get(0);
    }

    private boolean wrapped() {
        return isText() && compression != Compression.NONE;
    }

    public boolean isText() {
        return format == Format.CSV || format == Format.JSONL;
    }

    /** Starts a file on {@code out}, which the encoder never closes. */
    public Encoder open(
            OutputStream out, List<ColumnSpec> columns, Map<String, String> metadata, FractionDigits fractions)
            throws IOException {
        OutputStream shielded = CloseShieldOutputStream.wrap(out);
        return switch (format) {
            case PARQUET -> new ParquetEncoder(shielded, columns, compression, metadata);
            case ARROW, FEATHER -> new ArrowEncoder(shielded, columns, compression, metadata, format == Format.FEATHER);
            case CSV ->
                classic == null
                        ? TextEncoder.csv(compression.wrap(shielded), columns, header, fractions)
                        : new ClassicEncoder(shielded, classic, header);
            case JSONL -> TextEncoder.jsonLines(compression.wrap(shielded), columns, fractions);
        };
    }
}
