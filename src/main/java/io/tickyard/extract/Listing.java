package io.tickyard.extract;

import io.tickyard.extract.sync.Lookups;
import io.tickyard.extract.universe.Lister;
import io.tickyard.extract.universe.Members;
import io.tickyard.jobs.JobContext;
import io.tickyard.securities.Asked;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Gives an extraction the symbols of its universe. A job keeps them in staging, so each of its runs reads the same. */
@Component
final class Listing {
    private static final String FILE = "universe.json";

    private final Tables tables;

    Listing(Tables tables) {
        this.tables = tables;
    }

    Optional<Asked> asked(Extraction listed) {
        return listed.asked(tables);
    }

    /** As Alpaca lists them now. */
    Extraction afresh(Extraction asked, Lookups alpaca) throws InterruptedException {
        if (asked.universe() == null) {
            return asked;
        }
        Coverage held = asked.isSync() && !asked.query().untilExpiry()
                ? tables.coverage(asked.table().orElseThrow().table())
                : Coverage.NONE;
        return asked.with(Lister.list(alpaca, asked.universe(), asked.query(), held));
    }

    Extraction of(JobContext job, Extraction asked, Lookups alpaca, ExtractProgress progress)
            throws IOException, InterruptedException {
        if (asked.universe() == null) {
            return asked;
        }
        Optional<Members> stored = job.staging().readJson(FILE, Members.class);
        Extraction listed = stored.isPresent() ? asked.with(stored.get()) : afresh(asked, alpaca);
        if (stored.isEmpty()) {
            emptyStaging(job, listed);
        }
        progress.listed(listed.members());
        return listed;
    }

    /** Leaves only the universe. Slices without their plan belong to some other cut of the work. */
    static void emptyStaging(JobContext job, Extraction listed) throws IOException {
        if (job.staging().list().stream().map(Folder.Entry::name).toList().equals(List.of(FILE))) {
            return;
        }
        job.staging().delete();
        if (listed.members() != null) {
            job.staging().writeJson(FILE, listed.members());
        }
    }
}
