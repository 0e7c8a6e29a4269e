package io.tickyard.platform.store;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.jdbc.DataSourceProperties;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Room that is kept beside a SQLite store. Even a deletion must first write to the store's log, so without this a full
 * disk could never be cleared through the service. It is given up a step at a time, which leaves little to other writers.
 */
@Component
public final class StoreReserve {
    private static final Logger LOG = LoggerFactory.getLogger(StoreReserve.class);
    private static final int STEP = 256 << 10;
    private static final int SIZE = 16 * STEP;

    private final @Nullable File file;

    /** It takes the lock only to start after it. On a full disk it gives up a step, which opening the store needs. */
    StoreReserve(DataSourceProperties store, StoreLock lock) {
        this.file = StoreConfiguration.sqliteFile(store)
                .map(path -> new File(path + ".reserve"))
                .orElse(null);
        if (file != null && file.getUsableSpace() < STEP) {
            release();
        }
        refill();
    }

    /** Runs a write that leads to free space. It is tried again if the disk is full, so it must be safe to repeat. */
    public <T> T spendOn(Supplier<T> write) {
        while (true) {
            try {
                return write.get();
            } catch (RuntimeException e) {
                if (TickyardException.from(e).code() != ErrorCode.STORAGE_FULL || !release()) {
                    throw e;
                }
            }
        }
    }

    /** The same for a write that has no result. */
    public void spendOnUpdate(Runnable write) {
        spendOn(() -> {
            write.run();
            return true;
        });
    }

    private synchronized boolean release() {
        if (file == null || file.length() == 0) {
            return false;
        }
        try (RandomAccessFile reserve = new RandomAccessFile(file, "rw")) {
            reserve.setLength(Math.max(0, reserve.length() - STEP));
            return true;
        } catch (IOException e) {
            LOG.warn("The room in {} could not be freed: {}", file, e.toString());
            return false;
        }
    }

    /** Takes no room while that is still scarce. The bytes are random, since a file system may compress zeros away. */
    @Scheduled(fixedDelay = 10, timeUnit = TimeUnit.SECONDS)
    synchronized void refill() {
        long lacking = file == null ? 0 : SIZE - file.length();
        if (file != null && lacking > 0 && file.getParentFile().getUsableSpace() > lacking + SIZE) {
            byte[] bytes = new byte[(int) lacking];
            ThreadLocalRandom.current().nextBytes(bytes);
            try (FileOutputStream out = new FileOutputStream(file, true)) {
                out.write(bytes);
                out.getFD().sync();
            } catch (IOException e) {
                LOG.warn("No room could be set aside in {}: {}", file, e.toString());
            }
        }
    }
}
