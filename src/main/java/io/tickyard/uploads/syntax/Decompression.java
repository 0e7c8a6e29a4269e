package io.tickyard.uploads.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdInputStream;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.ProxyInputStream;

/** Takes a file out of its gzip, zstd or zip wrapping. The first bytes tell which, whatever the file's name. */
public final class Decompression {
    private static final int BUFFER = 64 * 1024;
    private static final Pattern OFFICE_ENTRY =
            Pattern.compile("\\[Content_Types].xml|mimetype|(xl|_rels|docProps)/.*");
    private static final String SPREADSHEET =
            "The file is a spreadsheet or an office document, but no plain .xlsx. Save it as CSV or as .xlsx, without a password.";

    private Decompression() {}

    /** The content, of at most {@code mostBytes}. The stream supports {@code mark}, and closes {@code file}. */
    public static BufferedInputStream unpack(InputStream file, long mostBytes) throws IOException {
        BufferedInputStream in = new AsStored(file);
        InputStream content;
        try {
            if (startsWith(in, 0x1F, 0x8B)) {
                content = GzipCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .get();
            } else if (startsWith(in, 0x28, 0xB5, 0x2F, 0xFD)) {
                content = new ZstdInputStream(in);
            } else if (startsWith(in, 'P', 'K', 3, 4)) {
                content = new OnlyEntry(new ZipInputStream(in, ISO_8859_1));
            } else if (startsWith(in, 0xD0, 0xCF, 0x11, 0xE0)) {
                throw TickyardException.unreadable(SPREADSHEET);
            } else {
                return in;
            }
        } catch (IOException e) {
            throw damaged(e);
        }
        return new BufferedInputStream(new Unpacked(content, mostBytes), BUFFER);
    }

    /** Whether what {@link #unpack} has given is the file's own bytes. */
    public static boolean isAsStored(BufferedInputStream content) {
        return content instanceof AsStored;
    }

    private static final class AsStored extends BufferedInputStream {
        AsStored(InputStream file) {
            super(new FromStorage(file), BUFFER);
        }
    }

    /** Looks at the next bytes without taking them. */
    public static boolean startsWith(BufferedInputStream in, int... bytes) throws IOException {
        in.mark(bytes.length);
        byte[] first = in.readNBytes(bytes.length);
        in.reset();
        return first.length == bytes.length
                && IntStream.range(0, bytes.length).allMatch(i -> first[i] == (byte) bytes[i]);
    }

    private static TickyardException damaged(IOException cause) {
        return new TickyardException(
                ErrorCode.UNREADABLE_FILE,
                "The compressed file is damaged or cut short. Compress it and send it again.",
                cause);
    }

    /** Lets a failure of the storage pass the decompressor, whose own failures are the file's fault. */
    private static final class FromStorage extends ProxyInputStream {
        FromStorage(InputStream file) {
            super(file);
        }

        @Override
        protected void handleIOException(IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static final class Unpacked extends ProxyInputStream {
        private final long most;
        private long count;

        Unpacked(InputStream content, long most) {
            super(content);
            this.most = most;
        }

        @Override
        protected void afterRead(int bytes) {
            count += Math.max(bytes, 0);
            if (count > most) {
                throw new TickyardException(
                        ErrorCode.LIMIT_EXCEEDED,
                        "The file unpacks to over " + (most >> 20)
                                + " MB (tickyard.uploads.max-unpacked-size). Send it in parts.");
            }
        }

        @Override
        protected void handleIOException(IOException failure) {
            throw damaged(failure);
        }
    }

    /** The one file in a zip. A second is an error, since reading only the first would lose its rows. */
    private static final class OnlyEntry extends ProxyInputStream {
        private final ZipInputStream zip;

        OnlyEntry(ZipInputStream zip) throws IOException {
            super(zip);
            this.zip = zip;
            if (!nextFile()) {
                throw TickyardException.unreadable("The zip holds no file.");
            }
        }

        @Override
        protected void afterRead(int bytes) throws IOException {
            if (bytes < 0 && nextFile()) {
                throw TickyardException.unreadable("The zip holds more than one file. Send one at a time.");
            }
        }

        private boolean nextFile() throws IOException {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                String name = entry.getName();
                if (OFFICE_ENTRY.matcher(name).matches()) {
                    throw TickyardException.unreadable(SPREADSHEET);
                }
                if (!entry.isDirectory() && !name.startsWith("__MACOSX/") && !name.endsWith(".DS_Store")) {
                    return true;
                }
            }
            return false;
        }
    }
}
