package io.tickyard.market;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MarketCalendarTest {
    @Test
    void eachYearHasTheExchangesSessions() {
        assertThat(IntStream.rangeClosed(2000, 2027)
                        .map(year ->
                                MarketCalendar.tradingDays(LocalDate.of(year, 1, 1), LocalDate.of(year + 1, 1, 1))))
                .containsExactly(
                        252, 248, 252, 252, 252, 252, 251, 251, 253, 252, 252, 252, 250, 252, 252, 252, 252, 251, 251,
                        252, 253, 252, 251, 250, 252, 250, 251, 251);
    }

    @Test
    void theClosedWeekdaysAreTheExchanges() {
        assertThat(LocalDate.of(2021, 12, 1)
                        .datesUntil(LocalDate.of(2023, 1, 10))
                        .filter(date -> date.getDayOfWeek().getValue() <= 5 && !MarketCalendar.isTradingDay(date))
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
        assertThat(MarketCalendar.tradingDays(LocalDate.of(2024, 3, 8), LocalDate.of(2024, 3, 4)))
                .isZero();
    }
}
