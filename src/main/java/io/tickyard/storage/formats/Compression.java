package io.tickyard.storage.formats;

import com.github.luben.zstd.ZstdOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;

/** How a file is compressed. Parquet and Arrow compress inside the file; text formats are wrapped whole. */
public enum Compression {
    NONE,
    ZSTD,
    SNAPPY,
    GZIP;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    OutputStream wrap(OutputStream out) throws IOException {
        return switch (this) {
            case NONE -> out;
            case GZIP -> new GZIPOutputStream(out, 64 * 1024);
            case ZSTD -> new ZstdOutputStream(out).setChecksum(true);
            case SNAPPY -> throw new IllegalStateException(label() + " does not wrap a file");
        };
    }
}
