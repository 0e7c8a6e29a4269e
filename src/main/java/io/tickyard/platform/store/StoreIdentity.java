package io.tickyard.platform.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.jdbc.DataSourceProperties;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** What tells this store from every other, and what it has made from what others have. A copy has the same id. */
@Component
@DependsOnDatabaseInitialization
public final class StoreIdentity {
    private static final int RANDOM_CHARACTERS = 24;
    private static final int SIGNED_CHARACTERS = 12;

    private final String id;
    private final @Nullable Path file;

    public StoreIdentity(JdbcClient sql, DataSourceProperties store) throws IOException {
        this.id = sql.sql("SELECT id FROM store_identity")
                .query(String.class)
                .optional()
                .orElseGet(() -> {
                    String first = UUID.randomUUID().toString();
                    sql.sql("INSERT INTO store_identity (id) VALUES (?)")
                            .param(first)
                            .update();
                    return first;
                });
        Optional<Path> sqlite = StoreConfiguration.sqliteFile(store).filter(Files::exists);
        this.file = sqlite.isPresent() ? sqlite.get().toRealPath() : null;
    }

    public String id() {
        return id;
    }

    /** Empty unless the store is SQLite. */
    public Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    /** Whether this is the store's own file, by whatever name. */
    public boolean isIn(Path other) {
        try {
            return file != null && Files.isSameFile(file, other);
        } catch (IOException e) {
            return false;
        }
    }

    /** A UUID whose last group signs the rest, so that it can be known as this store's with no record of it. */
    public String newName() {
        return signed(UUID.randomUUID().toString().substring(0, RANDOM_CHARACTERS));
    }

    /** Whether the name came from {@link #newName}. */
    public boolean made(String name) {
        return name.length() > RANDOM_CHARACTERS && name.equals(signed(name.substring(0, RANDOM_CHARACTERS)));
    }

    private String signed(String random) {
        return random + DigestUtils.sha256Hex(id + random).substring(0, SIGNED_CHARACTERS);
    }
}
