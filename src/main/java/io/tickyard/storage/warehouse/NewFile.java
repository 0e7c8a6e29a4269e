package io.tickyard.storage.warehouse;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.commons.codec.digest.DigestUtils;

/** A file being written. It takes its name, durably, on {@link #commit}; closed without that, it leaves no trace. */
public final class NewFile extends OutputStream {
    private final WarehouseBackend.Draft draft;
    private final OutputStream out;
    private final MessageDigest digest = DigestUtils.getSha256Digest();
    private long bytes;

    /** What was committed. */
    public record Committed(long bytes, String sha256) {}

    NewFile(WarehouseBackend.Draft draft) {
        this.draft = draft;
        this.out = new BufferedOutputStream(draft.out(), 64 * 1024);
    }

    @Override
    public void write(int value) throws IOException {
        out.write(value);
        digest.update((byte) value);
        bytes++;
    }

    @Override
    public void write(byte[] values, int from, int length) throws IOException {
        out.write(values, from, length);
        digest.update(values, from, length);
        bytes += length;
    }

    public Committed commit() throws IOException {
        out.flush();
        draft.commit();
        return new Committed(bytes, HexFormat.of().formatHex(digest.digest()));
    }

    @Override
    public void close() throws IOException {
        draft.close();
    }
}
