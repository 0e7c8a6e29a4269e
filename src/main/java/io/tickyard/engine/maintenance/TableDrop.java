package io.tickyard.engine.maintenance;

import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Threads;
import io.tickyard.platform.store.StoreReserve;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableLocks;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.commits.Receipts;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.iceberg.Table;
import org.apache.iceberg.exceptions.NotFoundException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Removes tables. A table is gone at once, and its files once the reads that were under way have ended. */
@Component
final class TableDrop {
    private static final Logger LOG = LoggerFactory.getLogger(TableDrop.class);
    private static final long SECONDS_FOR_SHORT_READS = 1;

    private final TableCatalog catalog;
    private final TableLocks locks;
    private final Receipts receipts;
    private final StoreReserve reserve;

    TableDrop(TableCatalog catalog, TableLocks locks, Receipts receipts, StoreReserve reserve) {
        this.catalog = catalog;
        this.locks = locks;
        this.receipts = receipts;
        this.reserve = reserve;
    }

    /** One whose files are lost can be dropped too. */
    void drop(TableName name) throws InterruptedException {
        if (!catalog.names().contains(name)) {
            throw TableCatalog.missing(name);
        }
        try (TableLocks.Turn ignored = locks.upkeep(name, Maintenance.PATIENCE_OF_A_REQUEST);
                TableLocks.Turn alsoIgnored = locks.write(name, Maintenance.PATIENCE_OF_A_REQUEST)) {
            Optional<Table> table = unlessLost(name);
            if (!reserve.spendOn(() -> catalog.forget(name))) {
                throw TableCatalog.missing(name);
            }
            LOG.info("Dropped table {}", name);
            Optional<String> folder = table.filter(catalog::ownsFolder).map(Table::location);
            if (folder.isPresent()) {
                removeAfterReads(name, folder.get());
            }
            reserve.spendOnUpdate(() -> table.ifPresent(receipts::forget));
        }
    }

    private void removeAfterReads(TableName name, String folder) throws InterruptedException {
        CompletableFuture<Void> reads = locks.readsEnded(name);
        try {
            reads.get(SECONDS_FOR_SHORT_READS, TimeUnit.SECONDS);
            remove(folder);
        } catch (TimeoutException | ExecutionException e) {
            CompletableFuture<Void> unused = reads.thenRunAsync(
                    () -> removeLater(name, folder),
                    work -> Threads.daemon("drop", work).start());
        }
    }

    /** A job that is retried makes its table again in the same folder. */
    private void removeLater(TableName name, String folder) {
        try (TableLocks.Turn ignored = locks.write(name)) {
            if (unlessLost(name)
                    .filter(table -> table.location().equals(folder))
                    .isEmpty()) {
                remove(folder);
            }
        } catch (RuntimeException e) {
            LOG.warn("The files of the dropped table {} are left in {}: {}", name, folder, e.toString());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void remove(String folder) {
        catalog.io().deletePrefix(folder + "/");
        LOG.info("Removed {}", folder);
    }

    private Optional<Table> unlessLost(TableName name) {
        try {
            return catalog.find(name);
        } catch (TickyardException e) {
            if (e.getCause() instanceof NotFoundException) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
