package io.tickyard.storage.formats;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Compresses Parquet pages by calling the codecs directly. Parquet's own way needs a Hadoop configuration. */
record PageCodec(CompressionCodecName name)
        implements CompressionCodecFactory.BytesInputCompressor, CompressionCodecFactory.BytesInputDecompressor {
    private static final int ZSTD_LEVEL = 1;

    private static final Set<CompressionCodecName> KNOWN = Stream.of(Compression.values())
            .map(compression -> of(compression).name)
            .collect(Collectors.toUnmodifiableSet());

    static final CompressionCodecFactory FACTORY = new CompressionCodecFactory() {
        @Override
        public BytesInputCompressor getCompressor(CompressionCodecName name) {
            return new PageCodec(name);
        }

        @Override
        public BytesInputDecompressor getDecompressor(CompressionCodecName name) {
            return new PageCodec(name);
        }

        @Override
        public void release() {}
    };

    static PageCodec of(Compression compression) {
        return new PageCodec(
                compression == Compression.NONE
                        ? CompressionCodecName.UNCOMPRESSED
                        : CompressionCodecName.valueOf(compression.name()));
    }

    static boolean knows(CompressionCodecName name) {
        return KNOWN.contains(name);
    }

    @Override
    public CompressionCodecName getCodecName() {
        return name;
    }

    @Override
    public BytesInput compress(BytesInput page) throws IOException {
        byte[] plain = bytes(page);
        return BytesInput.from(
                switch (name) {
                    case ZSTD -> Zstd.compress(plain, ZSTD_LEVEL);
                    case SNAPPY -> Snappy.compress(plain);
                    case GZIP -> gzip(plain);
                    case UNCOMPRESSED -> plain;
                    default -> throw new IOException("No codec for " + name);
                });
    }

    @Override
    public BytesInput decompress(BytesInput page, int size) throws IOException {
        byte[] packed = bytes(page);
        return BytesInput.from(
                switch (name) {
                    case ZSTD -> Zstd.decompress(packed, size);
                    case SNAPPY -> Snappy.uncompress(packed);
                    case GZIP -> gunzip(packed);
                    case UNCOMPRESSED -> packed;
                    default -> throw new IOException("No codec for " + name);
                });
    }

    @Override
    public void decompress(ByteBuffer page, int packedSize, ByteBuffer into, int size) throws IOException {
        into.put(bytes(decompress(BytesInput.from(page.slice().limit(packedSize)), size)));
    }

    @Override
    public void release() {}

    @SuppressWarnings("deprecation") // Its replacement is for buffers that must be released.
    private static byte[] bytes(BytesInput input) throws IOException {
        return input.toByteArray();
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = Compression.GZIP.wrap(packed)) {
            out.write(plain);
        }
        return packed.toByteArray();
    }

    private static byte[] gunzip(byte[] packed) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            return in.readAllBytes();
        }
    }
}
