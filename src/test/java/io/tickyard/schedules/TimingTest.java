package io.tickyard.schedules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tickyard.errors.TickyardException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimingTest {
    private static Timing timing(String cron, String zone, String days) {
        return new Timing(new ScheduleRequest(cron, zone, days, null, null, null, null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            30 20 * * *       |               |         | 2024-03-08T12:00:00Z | 03-09T01:30 03-10T01:30 03-11T00:30
            30 2 * * *        |               |         | 2024-03-09T12:00:00Z | 03-10T07:00 03-11T06:30
            0,30 2,3 * * *    |               |         | 2024-03-09T12:00:00Z | 03-10T07:00 03-10T07:30 03-11T06:00
            30 1 * * *        |               |         | 2024-11-02T12:00:00Z | 11-03T05:30 11-04T06:30
            30 1 * * *        |               |         | 2024-11-03T06:10:00Z | 11-04T06:30
            30 * * * *        |               |         | 2024-11-03T04:45:00Z | 11-03T05:30 11-03T06:30 11-03T07:30
            @hourly           |               |         | 2024-03-10T05:45:00Z | 03-10T06:00 03-10T07:00 03-10T08:00
            30 20 * * *       |               | Trading | 2024-03-28T12:00:00Z | 03-29T00:30 04-02T00:30
            0 10 * * *        | asia/tokyo    | trading | 2024-03-08T12:00:00Z | 03-09T01:00 03-12T01:00
            0 0 6 * * mon-tue | utc           |         | 2024-03-08T12:00:00Z | 03-11T06:00 03-12T06:00 03-18T06:00
            0 0 l * *         | utc           |         | 2024-02-08T12:00:00Z | 02-29T00:00 03-31T00:00
            0 0 * * 7         | +03:00        |         | 2024-03-08T12:00:00Z | 03-09T21:00
            """)
    void isDueAt(String cron, String zone, String days, Instant after, String expected) {
        Timing timing = timing(cron, zone, days);
        List<Instant> times = Stream.of(expected.split(" "))
                .map(time -> Instant.parse("2024-" + time + ":00Z"))
                .toList();

        assertThat(Stream.iterate(timing.next(after), timing::next).limit(times.size()))
                .containsExactlyElementsOf(times);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"America/New_York", "Europe/London", "Australia/Lord_Howe", "America/Santiago", "Africa/Cairo"})
    void clockChangesNeitherSkipNorDoubleARun(String zone) {
        Instant start = LocalDate.of(2024, 1, 1).atStartOfDay(ZoneId.of(zone)).toInstant();
        Instant end = LocalDate.of(2025, 1, 1).atStartOfDay(ZoneId.of(zone)).toInstant();
        Function<String, List<Instant>> year =
                cron -> Stream.iterate(start.minusNanos(1), end::isAfter, timing(cron, zone, "all")::next)
                        .skip(1)
                        .toList();

        for (int hour : new int[] {0, 1, 2, 3, 23}) {
            for (int minute : new int[] {0, 15, 30, 59}) {
                assertThat(year.apply(minute + " " + hour + " * * *"))
                        .hasSize(366)
                        .isSorted()
                        .doesNotHaveDuplicates();
            }
        }
        assertThat(year.apply("*/30 * * * *"))
                .isEqualTo(Stream.iterate(start, end::isAfter, time -> time.plusSeconds(1800))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            30 20 * *          | all     | use minute, hour, day of the month
            0 30 20 * * * 2024 | all     | use minute, hour, day of the month
            61 20 * * *        | all     | 61
            every day at 8 pm  | all     | use minute, hour
            */0 * * * *        | all     | use minute, hour
            0 0 1 * MON        | all     | put * for one of them
            * * * * * *        | all     | once in 10 seconds
            */11 * * * * *     | all     | once in 10 seconds
            0,55 0,59 * * * *  | all     | once in 10 seconds
            0 0 30 2 *         | all     | never fires
            0 12 * * SAT,SUN   | trading | never fires on a trading day
            """)
    void refuses(String cron, String days, String remedy) {
        assertThatThrownBy(() -> timing(cron, null, days).next(Instant.parse("2024-03-08T12:00:00Z")))
                .isInstanceOf(TickyardException.class)
                .hasMessageStartingWith("cron \"" + cron + "\": ")
                .hasMessageContaining(remedy);
    }

    @ParameterizedTest
    @CsvSource({"*/10 * * * * *,PT1M", "*/5 * * * *,PT10M", "0 0 * * *,PT6H"})
    void isOverdueAfterTwoMoreDueTimesWithinBounds(String cron, Duration grace) {
        Instant due = Instant.parse("2024-03-08T00:00:00Z");

        assertThat(timing(cron, "UTC", "all").overdueAt(due)).isEqualTo(due.plus(grace));
    }
}
