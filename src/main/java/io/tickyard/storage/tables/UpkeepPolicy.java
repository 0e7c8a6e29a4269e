package io.tickyard.storage.tables;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.Map;
import org.apache.iceberg.Table;
import org.apache.iceberg.UpdateProperties;
import org.apache.iceberg.util.PropertyUtil;
import org.jspecify.annotations.Nullable;

/**
 * What upkeep may do to a table by itself. It is kept among the table's properties, under names of its own: a limit that
 * another program has set for Iceberg's expiry does not start this one.
 *
 * @param retention how long a snapshot stays once it is no longer the current one; null for ever
 * @param maxSnapshots null for any number
 */
public record UpkeepPolicy(
        boolean enabled,
        @Nullable Duration retention,
        @Nullable Integer maxSnapshots) {
    public static final UpkeepPolicy UNATTENDED = new UpkeepPolicy(true, Duration.ofDays(30), 1000);

    private static final String ENABLED = "tickyard.upkeep.enabled";
    private static final String RETENTION = "tickyard.upkeep.retention-ms";
    private static final String MAX_SNAPSHOTS = "tickyard.upkeep.max-snapshots";

    /** A table that another program made is left alone until someone asks. A limit that makes no sense is none. */
    public static UpkeepPolicy of(Table table) {
        Map<String, String> properties = table.properties();
        Long millis = Longs.tryParse(properties.getOrDefault(RETENTION, ""));
        Integer most = Ints.tryParse(properties.getOrDefault(MAX_SNAPSHOTS, ""));
        return new UpkeepPolicy(
                PropertyUtil.propertyAsBoolean(properties, ENABLED, TableLocations.isOfOurMaking(table.location())),
                millis == null || millis < 0 ? null : Duration.ofMillis(millis),
                most == null || most < 1 ? null : most);
    }

    /** The same with this retention, unless it has one. */
    public UpkeepPolicy orRetention(@Nullable Duration fallback) {
        return retention == null ? new UpkeepPolicy(enabled, fallback, maxSnapshots) : this;
    }

    public void commitTo(UpdateProperties update) {
        put(update, ENABLED, enabled);
        put(update, RETENTION, retention == null ? null : retention.toMillis());
        put(update, MAX_SNAPSHOTS, maxSnapshots);
        update.commit();
    }

    private static void put(UpdateProperties update, String key, @Nullable Object value) {
        if (value == null) {
            update.remove(key);
        } else {
            update.set(key, value.toString());
        }
    }
}
