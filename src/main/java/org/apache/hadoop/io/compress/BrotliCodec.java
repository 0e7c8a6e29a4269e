package org.apache.hadoop.io.compress;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.brotli.dec.BrotliInputStream;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** Lets Parquet read Brotli pages. Parquet looks for a codec of just this name, which Hadoop does not bring. */
@NullMarked
public final class BrotliCodec implements CompressionCodec {
    @Override
    public CompressionInputStream createInputStream(InputStream packed) throws IOException {
        return new CompressionInputStream(new BrotliInputStream(packed)) {
            @Override
            public int read() throws IOException {
                return in.read();
            }

            @Override
            public int read(byte[] into, int from, int length) throws IOException {
                return in.read(into, from, length);
            }

            @Override
            public void resetState() {
                // Each stream has a decoder of its own.
            }
        };
    }

    @Override
    public CompressionInputStream createInputStream(InputStream packed, @Nullable Decompressor unused)
            throws IOException {
        return createInputStream(packed);
    }

    @Override
    public @Nullable Class<? extends Decompressor> getDecompressorType() {
        return null;
    }

    @Override
    public @Nullable Decompressor createDecompressor() {
        return null;
    }

    @Override
    public String getDefaultExtension() {
        return ".br";
    }

    @Override
    public CompressionOutputStream createOutputStream(OutputStream out) {
        throw new UnsupportedOperationException("Brotli is only read");
    }

    @Override
    public CompressionOutputStream createOutputStream(OutputStream out, Compressor unused) {
        return createOutputStream(out);
    }

    @Override
    public @Nullable Class<? extends Compressor> getCompressorType() {
        return null;
    }

    @Override
    public @Nullable Compressor createCompressor() {
        return null;
    }
}
