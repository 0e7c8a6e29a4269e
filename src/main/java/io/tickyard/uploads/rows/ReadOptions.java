package io.tickyard.uploads.rows;

import io.tickyard.market.ReadMode;
import io.tickyard.market.Zones;
import io.tickyard.uploads.values.TimePattern;
import io.tickyard.uploads.values.TimeReader;
import io.tickyard.uploads.values.TimeStyle;
import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to read rows.
 *
 * @param columns for a wanted column, its name in the input; the empty name leaves it out
 * @param zone of times that are written without one
 */
public record ReadOptions(
        Map<String, String> columns,
        ZoneId zone,
        @Nullable String dateFormat,
        @Nullable String timestampFormat,
        ReadMode readMode,
        Dialect dialect)
        implements Serializable {

    public static final ReadOptions DEFAULT =
            new ReadOptions(Map.of(), ZoneOffset.UTC, null, null, ReadMode.DROPMALFORMED, Dialect.DETECT);

    /** Checks everything that can be checked without the rows. */
    public static ReadOptions of(ReadRequest request) {
        String zone = request.zone();
        String readMode = request.readMode();
        ReadOptions options = new ReadOptions(
                        Map.of(),
                        zone == null ? DEFAULT.zone : Zones.parse("zone", zone),
                        request.dateFormat(),
                        request.timestampFormat(),
                        readMode == null ? DEFAULT.readMode : ReadMode.parse(readMode),
                        Objects.requireNonNullElse(request.dialect(), Dialect.DETECT))
                .withColumns(Objects.requireNonNullElse(request.columns(), Map.of()));
        options.times();
        options.dialect.check();
        return options;
    }

    public ReadOptions withColumns(Map<String, String> mapping) {
        Map<String, String> copy = new LinkedHashMap<>();
        mapping.forEach((wanted, given) -> copy.put(wanted, Objects.requireNonNullElse(given, "")));
        return new ReadOptions(copy, zone, dateFormat, timestampFormat, readMode, dialect);
    }

    public boolean hasTimeFormats() {
        return dateFormat != null || timestampFormat != null;
    }

    /** Whether times mean what they would without any option but the zone. */
    boolean hasUsualTimes() {
        return !hasTimeFormats() && dialect.date() == null && dialect.epochUnit() == null;
    }

    public TimeReader times() {
        return times(TimeStyle.UNKNOWN);
    }

    public TimeReader times(TimeStyle style) {
        return new TimeReader(
                dialect.times(
                        dateFormat == null ? null : TimePattern.parse("dateFormat", dateFormat),
                        timestampFormat == null ? null : TimePattern.parse("timestampFormat", timestampFormat),
                        style.epochUnit()),
                style.order());
    }
}
