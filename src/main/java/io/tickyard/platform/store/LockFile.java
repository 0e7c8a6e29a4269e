package io.tickyard.platform.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;

/** An operating-system lock, which ends with the process however that ends. */
final class LockFile implements Closeable {
    private final FileChannel channel;

    LockFile(Path path, String guarded) throws IOException {
        this.channel = FileChannel.open(path, CREATE, WRITE);
        if (!tryLock()) {
            channel.close();
            throw StoreLock.inUse(guarded);
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
