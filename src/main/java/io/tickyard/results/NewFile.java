package io.tickyard.results;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Objects;
import java.util.UUID;
import org.apache.commons.codec.digest.DigestUtils;

/** A file being written. It takes its name, durably, on {@link #commit}; closed without that, it leaves no trace. */
public final class NewFile extends OutputStream {
    private final Path target;
    private final Path folder;
    private final Path draft;
    private final FileOutputStream file;
    private final OutputStream out;
    private final MessageDigest digest = DigestUtils.getSha256Digest();
    private long bytes;

    /** What was committed. */
    public record Committed(long bytes, String sha256) {}

    NewFile(Path target) throws IOException {
        this.target = target;
        this.folder = Files.createDirectories(Objects.requireNonNull(target.getParent()));
        this.draft = folder.resolve("." + UUID.randomUUID() + ".draft");
        this.file = new FileOutputStream(draft.toFile());
        this.out = new BufferedOutputStream(file, 64 * 1024);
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
        file.getFD().sync();
        file.close();
        Files.move(draft, target, ATOMIC_MOVE);
        syncFolder();
        return new Committed(bytes, HexFormat.of().formatHex(digest.digest()));
    }

    private void syncFolder() throws IOException {
        try (FileChannel entries = FileChannel.open(folder)) {
            entries.force(true);
        } catch (AccessDeniedException e) {
            // Windows does not open folders, and needs no such step.
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
        Files.deleteIfExists(draft);
    }
}
