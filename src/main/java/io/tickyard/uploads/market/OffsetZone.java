package io.tickyard.uploads.market;

import com.google.common.collect.Maps;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.values.DateOrder;
import io.tickyard.uploads.values.TimeReader;
import io.tickyard.uploads.values.TimeStyle;
import io.tickyard.uploads.values.WrittenTime;
import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StringType;

/** Finds the zone whose clocks show the offsets that a column's times are written with. */
final class OffsetZone {
    private static final Pattern HAS_OFFSET = Pattern.compile(".*\\d:\\d\\d.*[+-]\\d\\d(?::?\\d\\d)?");
    private static final Pattern BELOW_THE_HOUR = Pattern.compile(":\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?");
    private static final int MOST_HOURS = 200_000;

    /** Of the zones that fit, a market's is likeliest to fit the rows that a table gets later. */
    private static final List<String> LIKELIEST = List.of(
            "Z",
            "America/New_York",
            "America/Chicago",
            "Europe/Berlin",
            "Europe/London",
            "Europe/Moscow",
            "Asia/Kolkata",
            "Asia/Hong_Kong",
            "Asia/Tokyo",
            "Australia/Sydney");

    private OffsetZone() {}

    /** UTC for times without offsets. Empty if no one zone has them all. */
    static Optional<ZoneId> of(RowSource source, int column, ReadOptions options)
            throws IOException, InterruptedException {
        if (source.type(column).filter(type -> !(type instanceof StringType)).isPresent()
                || !source.columns().samples().mostly(column, HAS_OFFSET.asMatchPredicate())) {
            return Optional.of(ZoneOffset.UTC);
        }
        Map<DateOrder, TimeReader> readers =
                Maps.toMap(List.of(DateOrder.values()), order -> options.times(new TimeStyle(order, null)));
        List<OffsetDateTime> hours = new ArrayList<>();
        for (String hour :
                source.distinct(column, time -> BELOW_THE_HOUR.matcher(time).replaceFirst(":00"), MOST_HOURS)) {
            WrittenTime written =
                    Objects.requireNonNull(readers.get(DateOrder.shownBy(hour))).recognize(hour);
            if (written != null && written.zone() instanceof ZoneOffset offset) {
                hours.add(written.local().atOffset(offset));
            }
        }
        return Stream.of(
                        LIKELIEST.stream(),
                        hours.stream().limit(1).map(hour -> hour.getOffset().getId()),
                        ZoneId.getAvailableZoneIds().stream().sorted())
                .flatMap(names -> names)
                .map(ZoneId::of)
                .filter(zone -> hours.stream()
                        .allMatch(hour ->
                                zone.getRules().getOffset(hour.toInstant()).equals(hour.getOffset())))
                .findFirst();
    }
}
