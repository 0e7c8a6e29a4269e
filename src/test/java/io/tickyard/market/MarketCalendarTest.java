package io.tickyard.market;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarketCalendarTest {
    @Test
    void eachYearHasTheExchangesSessions() {
        assertThat(IntStream.rangeClosed(2000, 2027)
                        .map(year -> MarketCalendar.RULES.tradingDays(
                                LocalDate.of(year, 1, 1), LocalDate.of(year + 1, 1, 1))))
                .containsExactly(
                        252, 248, 252, 252, 252, 252, 251, 251, 253, 252, 252, 252, 250, 252, 252, 252, 252, 251, 251,
                        252, 253, 252, 251, 250, 252, 250, 251, 251);
    }

    @Test
    void theClosedWeekdaysAreTheExchanges() {
        assertThat(LocalDate.of(2021, 12, 1)
                        .datesUntil(LocalDate.of(2023, 1, 10))
                        .filter(date -> date.getDayOfWeek().getValue() <= 5 && !MarketCalendar.RULES.isTradingDay(date))
                        .map(LocalDate::toString))
                .containsExactly(
                        "2021-12-24",
                        "2022-01-17",
                        "2022-02-21",
                        "2022-04-15",
                        "2022-05-30",
                        "2022-06-20",
                        "2022-07-04",
                        "2022-09-05",
                        "2022-11-24",
                        "2022-12-26",
                        "2023-01-02");
    }

    @Test
    void aRangeThatRunsBackwardsHasNoDays() {
        assertThat(MarketCalendar.RULES.tradingDays(LocalDate.of(2024, 3, 8), LocalDate.of(2024, 3, 4)))
                .isZero();
    }

    @Test
    void halfDaysCloseAtOne() {
        assertThat(LocalDate.of(2023, 1, 1)
                        .datesUntil(LocalDate.of(2025, 1, 1))
                        .filter(date -> MarketCalendar.RULES
                                .hours(date)
                                .filter(hours ->
                                        hours.regular().end() - hours.regular().start() < 4 * TradingDays.HOUR)
                                .isPresent())
                        .map(LocalDate::toString))
                .containsExactly("2023-07-03", "2023-11-24", "2024-07-03", "2024-11-29", "2024-12-24");
        assertThat(MarketCalendar.RULES
                        .hours(LocalDate.of(2024, 11, 29))
                        .orElseThrow()
                        .extended())
                .hasToString("2024-11-29T09:00:00Z to 2024-11-29T21:59:59.999999999Z");
    }

    @ParameterizedTest
    @CsvSource({
        "STOCKS, sip, 0, 2024-03-05T04:59:59Z, 2024-03-04",
        "STOCKS, boats, 0, 2024-03-04T01:00:00Z, 2024-03-04",
        "STOCKS, sip, 0, 2026-12-07T02:00:00Z, 2026-12-07",
        "STOCKS, iex, 0, 2026-12-07T02:00:00Z, 2026-12-06",
        "STOCKS, sip, 1440, 2024-03-04T00:00:00Z, 2024-03-04",
        "CRYPTO, '', 0, 2024-03-04T00:00:00Z, 2024-03-04"
    })
    void aRowBelongsToItsTradingDay(AssetClass market, String feed, long minutes, Instant time, LocalDate date) {
        assertThat(new TradingDays(MarketCalendar.RULES, market, feed, minutes * TimeRange.MINUTE)
                        .at(TimeRange.nanos(time))
                        .date())
                .isEqualTo(date);
    }
}
