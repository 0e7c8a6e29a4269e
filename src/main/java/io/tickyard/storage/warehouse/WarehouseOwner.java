package io.tickyard.storage.warehouse;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.tickyard.platform.store.StoreIdentity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which store a warehouse belongs to, as a file in it says. Two stores in one warehouse would each take the other's files
 * for rubbish.
 *
 * @param storeFile where a SQLite store lay, which tells a copy of it from the original
 * @param warehouse where this file was written, which tells a copy of the warehouse from the original
 */
record WarehouseOwner(String store, @Nullable String storeFile, String warehouse) {
    static final String FILE = "owner.json";
    private static final Logger LOG = LoggerFactory.getLogger(WarehouseOwner.class);

    /** Makes a warehouse this store's, unless it is another's. Then it says so, with the way to take it over. */
    static Optional<String> claim(Folder root, StoreIdentity identity) throws IOException {
        WarehouseOwner us = new WarehouseOwner(
                identity.id(), identity.file().map(Path::toString).orElse(null), root.realLocation());
        Optional<WarehouseOwner> owner;
        try {
            owner = root.readJson(FILE, WarehouseOwner.class);
        } catch (JsonProcessingException e) {
            return Optional.of(refusal(root, "a store that its " + FILE + " does not name readably"));
        }
        Optional<String> other = owner.flatMap(named -> named.otherThan(us, identity));
        if (other.isEmpty() && !owner.equals(Optional.of(us))) {
            try {
                root.writeJson(FILE, us);
            } catch (IOException e) {
                // The disk may be full, and only a running service can clear it.
                LOG.warn("The warehouse {} could not be marked as this store's: {}", root, e.toString());
            }
        }
        return other.map(who -> refusal(root, who));
    }

    private Optional<String> otherThan(WarehouseOwner us, StoreIdentity identity) {
        if (!us.store.equals(store)) {
            return Optional.of("another store" + (storeFile == null ? "" : ", last seen at " + storeFile));
        }
        boolean copied = storeFile != null && Files.exists(Path.of(storeFile)) && !identity.isIn(Path.of(storeFile));
        return copied && us.warehouse.equals(warehouse)
                ? Optional.of("the store " + storeFile + ", of which this one is a copy")
                : Optional.empty();
    }

    private static String refusal(Folder root, String owner) {
        return "The warehouse " + root + " belongs to " + owner
                + ". Give this service its own tickyard.warehouse. Or, to take that one over,"
                + " stop the other service for good, delete " + root + "/" + FILE + " and start again";
    }
}
