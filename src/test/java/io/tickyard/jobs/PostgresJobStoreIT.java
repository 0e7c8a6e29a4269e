package io.tickyard.jobs;

import io.tickyard.testing.Postgres;

class PostgresJobStoreIT extends JobStoreContract {
    @Override
    String newDatabase() {
        return Postgres.newDatabase();
    }
}
