package io.tickyard.storage.formats;

import static io.tickyard.storage.formats.Compression.GZIP;
import static io.tickyard.storage.formats.Compression.NONE;
import static io.tickyard.storage.formats.Compression.SNAPPY;
import static io.tickyard.storage.formats.Compression.ZSTD;

import io.tickyard.market.Choices;
import java.util.List;
import java.util.Locale;

/** The formats of a file result. All hold the same rows in the same order. */
public enum Format {
    PARQUET,
    ARROW,
    FEATHER,
    CSV,
    JSONL;

    public static Format parse(String field, String text) {
        return switch (Choices.fold(text)) {
            case "ndjson", "jsonlines" -> JSONL;
            case "arrows", "ipc", "arrowipc" -> ARROW;
            case "arrowfile" -> FEATHER;
            default -> Choices.parse(field, text, List.of(values()), Format::label);
        };
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The first is the usual one; the others are understood in {@code Accept}. */
    public List<String> mediaTypes() {
        return switch (this) {
            case PARQUET -> List.of("application/vnd.apache.parquet", "application/x-parquet", "application/parquet");
            case ARROW -> List.of("application/vnd.apache.arrow.stream");
            case FEATHER -> List.of("application/vnd.apache.arrow.file");
            case CSV -> List.of("text/csv");
            case JSONL -> List.of("application/x-ndjson", "application/jsonl", "application/jsonlines");
        };
    }

    /** The first is the default. */
    public List<Compression> compressions() {
        return switch (this) {
            case PARQUET -> List.of(ZSTD, SNAPPY, GZIP, NONE);
            case ARROW, FEATHER -> List.of(NONE, ZSTD);
            case CSV, JSONL -> List.of(NONE, GZIP, ZSTD);
        };
    }
}
