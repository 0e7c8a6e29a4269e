package io.tickyard.uploads.market;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.market.TimeRange;
import io.tickyard.market.Width;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.BarTimes;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the times of bars alone show of their width, and of whether they are ends. */
class TimetableTest {
    /** The first and last days lie on either side of a change of clocks in America and in Europe. */
    private static final List<LocalDate> DAYS = Stream.of("2024-03-05", "2024-03-06", "2024-03-12", "2024-04-09")
            .map(LocalDate::parse)
            .toList();

    @ParameterizedTest
    @CsvSource({
        "America/New_York, 30, 10:00-16:00",
        "America/New_York, 60, 10:30-15:30 16:00",
        "America/New_York, 60, 10:00-16:00",
        "America/New_York, 60, 10:30-16:30",
        "America/New_York, 65, 10:35-16:00",
        "America/New_York, 120, 11:30-15:30 16:00",
        "America/New_York, 240, 13:30 16:00",
        "America/New_York, 30, 04:30-20:00",
        "America/New_York, 60, 05:00-20:00",
        "America/New_York, 30, 07:30 09:00-16:30 18:00 20:00",
        "America/New_York, 60, 00:00-17:00 19:00-23:00",
        "America/Chicago, 30, 09:00-15:00",
        "America/Sao_Paulo, 30, 10:30-17:00",
        "Europe/London, 30, 08:30-16:30",
        "Europe/London, 60, 09:00-16:00 16:30",
        "Europe/Berlin, 30, 09:30-17:30",
        "Europe/Berlin, 60, 10:00-17:00 17:30",
        "Asia/Kolkata, 15, 09:30-15:30",
        "Asia/Kolkata, 30, 09:45-15:15 15:30",
        "Asia/Kolkata, 60, 10:15-15:15 15:30",
        "Asia/Tokyo, 30, 09:30-11:30 13:00-15:30",
        "Asia/Tokyo, 60, 10:00 11:00 11:30 13:30 14:30 15:00",
        "Asia/Shanghai, 60, 10:30 11:30 14:00 15:00",
        "Asia/Shanghai, 1, 09:30-11:30 13:01-15:00",
        "Asia/Hong_Kong, 30, 10:00-12:00 13:30-16:00",
        "Australia/Sydney, 30, 10:30-16:00",
        "Australia/Sydney, 60, 11:00-16:00"
    })
    void endsAreSeenWithTheirZoneAndWithout(ZoneId zone, int minutes, String stamps) throws IOException {
        for (ZoneId clock : List.of(zone, ZoneOffset.UTC)) {
            assertThat(timetable(times(clock, minutes, stamps), clock))
                    .as("in %s", clock)
                    .hasValueSatisfying(found -> {
                        assertThat(found.ends()).as("%s in %s", found, clock).isTrue();
                        assertThat(found.minutes()).isEqualTo(minutes);
                    });
        }
    }

    @ParameterizedTest
    @CsvSource({
        "America/New_York, 1, 09:30-16:00",
        "America/New_York, 30, 09:30-15:30",
        "America/New_York, 30, 09:30-16:00",
        "America/New_York, 60, 09:00-15:00",
        "America/New_York, 60, 09:00-16:00",
        "America/New_York, 60, 09:30-15:30 16:00",
        "America/New_York, 60, 09:30 10:00-15:00",
        "America/New_York, 60, 10:00-15:00",
        "America/New_York, 60, 08:00-16:00",
        "America/New_York, 30, 08:00-16:30",
        "America/New_York, 60, 09:00-17:00",
        "America/New_York, 60, 07:00-19:00",
        "America/New_York, 60, 08:00-18:00",
        "America/New_York, 30, 04:00-19:30",
        "America/New_York, 60, 04:00-20:00",
        "America/New_York, 240, 04:00-16:00",
        "America/New_York, 60, 00:00-03:00 20:00-23:00",
        "UTC, 60, 00:00-23:00",
        "UTC, 240, 00:00-20:00",
        "Europe/London, 30, 08:00-16:30",
        "Europe/London, 60, 08:00-16:00",
        "Europe/Berlin, 30, 09:00-17:00",
        "Europe/Berlin, 30, 09:00-17:30",
        "Europe/Berlin, 60, 09:00-17:00",
        "Asia/Kolkata, 15, 09:15-15:15",
        "Asia/Kolkata, 60, 09:15-15:15",
        "Asia/Tokyo, 30, 09:00-11:00 12:30-14:30",
        "Asia/Shanghai, 60, 09:30 10:30 13:00 14:00",
        "Australia/Sydney, 30, 10:00-15:30"
    })
    void startsAreNotTakenForEnds(ZoneId zone, int minutes, String stamps) throws IOException {
        for (ZoneId clock : List.of(zone, ZoneOffset.UTC)) {
            assertThat(timetable(times(clock, minutes, stamps), clock).filter(Timetable::ends))
                    .as("in %s", clock)
                    .isEmpty();
        }
        assertThat(timetable(times(zone, minutes, stamps), ZoneOffset.UTC).filter(Timetable::ends))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "America/New_York, 60, 00:00-16:00 18:00-23:00",
        "Australia/Sydney, 30, 10:00-16:00",
        "Asia/Kolkata, 15, 09:15-15:30"
    })
    void startsThatAreAnotherExchangesEndsAreToldByTheirZone(ZoneId zone, int minutes, String stamps)
            throws IOException {
        assertThat(timetable(times(ZoneOffset.UTC, minutes, stamps), ZoneOffset.UTC)
                        .map(Timetable::ends))
                .contains(true);
        assertThat(timetable(times(zone, minutes, stamps), zone).map(Timetable::ends))
                .contains(false);
    }

    @Test
    void aThinStockIsNotTakenForEndsWhileOneDayHasABarAtTheOpen() throws IOException {
        Random random = new Random(1);
        long[] all = times(ZoneId.of("America/New_York"), 30, "09:30-16:00");
        for (int trial = 0; trial < 50; trial++) {
            double share = random.nextDouble();
            long[] some = LongStream.of(all)
                    .filter(time -> time == all[0] || random.nextDouble() < share)
                    .toArray();

            assertThat(timetable(some, ZoneOffset.UTC).filter(Timetable::ends))
                    .as("trial %d", trial)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1, 02:11-02:12 02:59-03:00, false",
        "1, 02:16-02:17 02:59-03:00, true",
        "60, 02:00-06:00 06:30, true",
        "15, 07:15 08:00-15:00 17:00, false"
    })
    void otherHoursShowEndsByALateStartOrAShortLastBar(int minutes, String stamps, boolean ends) throws IOException {
        assertThat(bars(times(ZoneOffset.UTC, minutes, stamps))
                        .seemStampedAtTheEnd(Width.parse("width", minutes + "m")))
                .isEqualTo(ends);
    }

    @ParameterizedTest
    @CsvSource({
        "2024-04-04 2024-04-05 2024-04-08, 1Day",
        "2024-04-01 2024-04-03 2024-04-05 2024-04-10, 1Day",
        "2024-04-01 2024-04-04 2024-04-07 2024-04-10, 3Day",
        "2024-01-08 2024-01-16 2024-01-22, 1Week",
        "2024-01-01 2024-01-15 2024-01-29, 2Week",
        "2024-01-01 2024-01-29 2024-02-26, 4Week",
        "2024-01-02 2024-02-01 2024-04-01, 1Month",
        "2024-01-01 2024-02-01 2024-03-01 2024-04-01 2024-05-01 2024-06-01 2024-06-12, 1Month",
        "2024-01-01 2024-04-01 2024-07-01, 3Month",
        "2022-12-30 2023-06-30 2023-12-29, 6Month",
        "2020-12-31 2021-12-31 2023-12-29, 12Month"
    })
    void longerBarsShowTheirWidth(String dates, String width) throws IOException {
        long[] times = Stream.of(dates.split(" ", -1))
                .mapToLong(date -> TimeRange.midnight(LocalDate.parse(date), ZoneId.of("America/New_York")))
                .toArray();

        assertThat(bars(times).width().orElseThrow()).hasToString(width);
    }

    private static long[] times(ZoneId zone, int minutes, String stamps) {
        LongStream.Builder times = LongStream.builder();
        for (LocalDate day : DAYS) {
            for (String range : stamps.split(" ", -1)) {
                LocalDateTime last = day.atTime(LocalTime.parse(range.substring(range.length() - 5)));
                Stream.iterate(
                                day.atTime(LocalTime.parse(range.substring(0, 5))),
                                time -> !time.isAfter(last),
                                time -> time.plusMinutes(minutes))
                        .forEach(time ->
                                times.add(TimeRange.nanos(time.atZone(zone).toInstant())));
            }
        }
        return times.build().toArray();
    }

    private static Optional<Timetable> timetable(long[] times, ZoneId read) throws IOException {
        BarTimes bars = bars(times);
        return bars.width().flatMap(step -> Timetable.followedBy(bars.minutes(), read, step, false));
    }

    private static BarTimes bars(long[] times) throws IOException {
        BatchColumn numbers = BatchColumn.ofNumbers(ValueType.LONG, new BitSet(), times);
        Batch keys = new Batch(
                BarTimes.KEYS, List.of(BatchColumn.ofText("X", times.length), numbers, numbers), times.length);
        return new BarTimes(List.of(() -> Batches.of(List.of(keys).iterator())), any -> true, any -> true);
    }
}
