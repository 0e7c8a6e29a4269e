package io.tickyard.results;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Map;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.commons.io.output.CloseShieldOutputStream;

/**
 * All that decides the bytes of a file, given its rows.
 *
 * @param header whether CSV starts with the column names
 */
public record Encoding(Format format, Compression compression, boolean header) implements Serializable {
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
        return (format == Format.CSV || format == Format.JSONL) && compression != Compression.NONE;
    }

    /** Starts a file on {@code out}, which the encoder never closes. */
    Encoder open(OutputStream out, Schema schema, Map<String, String> metadata) throws IOException {
        OutputStream shielded = CloseShieldOutputStream.wrap(out);
        return switch (format) {
            case PARQUET -> new ParquetEncoder(shielded, schema, compression, metadata);
            case ARROW -> new ArrowEncoder(shielded, schema, compression, metadata);
            case CSV -> new CsvEncoder(compression.wrap(shielded), schema, header);
            case JSONL -> new JsonLinesEncoder(compression.wrap(shielded));
        };
    }
}
