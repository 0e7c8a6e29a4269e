package io.tickyard.upkeep;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobRequest;
import io.tickyard.market.Choices;
import io.tickyard.market.Durations;
import io.tickyard.storage.tables.TableName;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The body of a maintenance job, as it was written or as it was resolved. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record MaintenanceRequest(
        @Nullable String table,
        @Nullable String operation,
        @Nullable String olderThan,
        @Nullable Integer retainLast,
        @Nullable String snapshotId,
        @Override @JsonProperty("notify") @Nullable List<String> webhooks)
        implements JobRequest {
    static final String COMPACT = "compact";
    static final String EXPIRE = "expireSnapshots";
    static final String ORPHANS = "removeOrphanFiles";
    static final String MANIFESTS = "rewriteManifests";
    static final String ROLLBACK = "rollback";

    private static final List<String> OPERATIONS = List.of(COMPACT, EXPIRE, ORPHANS, MANIFESTS, ROLLBACK);

    /** The table, where no route names it. */
    TableName ownTable() {
        if (table == null) {
            throw TickyardException.invalid("table is missing: name the table to maintain");
        }
        return TableName.parse("table", table);
    }

    /** Checks this request, and fills in its defaults. */
    MaintenanceRequest resolve(TableName name) {
        if (operation == null) {
            throw TickyardException.invalid("operation is missing: use one of " + String.join(", ", OPERATIONS));
        }
        if (table != null && !TableName.parse("table", table).equals(name)) {
            throw TickyardException.invalid("table", table, "the route names another table; remove it");
        }
        String chosen = Choices.parse("operation", operation, OPERATIONS);
        MaintenanceRequest resolved = new MaintenanceRequest(
                name.text(),
                chosen,
                taken("olderThan", olderThan, chosen, Map.of(EXPIRE, "7d", ORPHANS, "3d")),
                taken("retainLast", retainLast, chosen, Map.of(EXPIRE, 1)),
                taken("snapshotId", snapshotId, chosen, Map.of(ROLLBACK, "")),
                webhooks);
        if (resolved.retainLast != null && resolved.retainLast < 1) {
            throw TickyardException.invalid("retainLast", resolved.retainLast, "use 1 or more");
        }
        if (resolved.olderThan != null) {
            Duration unused = resolved.age();
        }
        return resolved;
    }

    /** A field's value, or its default, for the operations that take it; any other refuses it. */
    private static <T> @Nullable T taken(String field, @Nullable T value, String operation, Map<String, T> defaults) {
        if (value != null && !defaults.containsKey(operation)) {
            throw TickyardException.invalid(field, value, operation + " does not take it; remove it");
        }
        return value == null ? defaults.get(operation) : value;
    }

    /** A bare number counts in days, the reading that removes least. */
    Duration age() {
        return Durations.parse("olderThan", Objects.requireNonNull(olderThan), ChronoUnit.DAYS);
    }

    long snapshot() {
        String id = Objects.requireNonNull(snapshotId).strip();
        try {
            return Long.parseLong(id);
        } catch (NumberFormatException e) {
            throw TickyardException.invalid("snapshotId", id, "give one from GET /tables/" + table + "/snapshots");
        }
    }
}
