package io.tickyard.jobs;

import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.util.Collections;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * Runs a kind of work on a cluster only if the executors see the service's warehouse. Where each has a folder of its
 * own under the same path, every task would succeed and the result would lack their files.
 */
record SharedWarehouse(JobKind kind, SparkEngine spark) implements JobKind {
    private static final int PROBES_A_CORE = 2;

    @Override
    public Set<String> types() {
        return kind.types();
    }

    @Override
    public Outcome run(JobContext job) throws IOException, InterruptedException {
        if (!spark.isCluster()) {
            return kind.run(job);
        }
        requireVisibleToExecutors(job.staging().folder("probe"));
        Outcome outcome = kind.run(job);
        // An executor may have joined since the probe.
        if (outcome.result().files() > 0) {
            requireEveryPart(job.result());
        }
        return outcome;
    }

    private static void requireEveryPart(Folder result) throws IOException {
        Set<String> present = result.list().stream().map(Folder.Entry::name).collect(Collectors.toSet());
        if (!StoredResult.open(result).manifest().parts().stream()
                .allMatch(part -> present.contains(part.file().location()))) {
            throw notShared();
        }
    }

    private void requireVisibleToExecutors(Folder probe) throws IOException, InterruptedException {
        String name = UUID.randomUUID().toString();
        probe.writeJson(name, name);
        try {
            if (spark.map(Collections.nCopies(PROBES_A_CORE * spark.cores(), name), probe::has)
                    .contains(false)) {
                throw notShared();
            }
        } finally {
            probe.delete();
        }
    }

    private static TickyardException notShared() {
        return new TickyardException(
                ErrorCode.WAREHOUSE_NOT_SHARED,
                "Spark's executors do not see the service's files. Set tickyard.warehouse to an s3:// location, or to"
                        + " a folder that is mounted at the same path for the service and every executor.");
    }
}
