package io.tickyard.jobs;

import io.tickyard.testing.Scratch;

class SqliteJobStoreTest extends JobStoreContract {
    @Override
    String newDatabase() {
        return "jdbc:sqlite:" + Scratch.folder("store").resolve("jobs.db");
    }
}
