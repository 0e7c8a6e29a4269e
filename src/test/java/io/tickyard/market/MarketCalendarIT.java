package io.tickyard.market;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import io.tickyard.simulator.data.TradingCalendar;
import io.tickyard.testing.Python;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The built-in rules, and the simulator's, against the library exchange-calendars. */
class MarketCalendarIT {
    private static final List<String> SESSIONS = List.of(Python.run("-c", """
    import exchange_calendars
    days = exchange_calendars.get_calendar("XNYS", start="2000-01-01", end="2027-12-31").schedule
    print(",".join(f"{day.Index.date()} {int(day.open.timestamp())} {int(day.close.timestamp())}" for day in days.itertuples()))
    """).split(","));

    @Test
    void everySessionFrom2000To2027OpensAndClosesAlike() {
        List<String> ours = LocalDate.of(2000, 1, 1)
                .datesUntil(LocalDate.of(2028, 1, 1))
                .flatMap(date -> MarketCalendar.RULES.hours(date).stream()
                        .map(hours -> date + " " + hours.regular().start() / TimeRange.SECOND + " "
                                + (hours.regular().end() + 1) / TimeRange.SECOND))
                .toList();

        assertThat(Sets.symmetricDifference(Set.copyOf(ours), Set.copyOf(SESSIONS)))
                .isEmpty();
    }

    @Test
    void theSimulatorHasTheSameDays() {
        List<String> simulated = TradingCalendar.FIRST_DAY
                .datesUntil(LocalDate.of(2028, 1, 1))
                .filter(TradingCalendar::isOpen)
                .map(date -> date + " "
                        + date.atTime(9, 30).atZone(AssetClass.STOCKS.zone()).toEpochSecond() + " "
                        + date.atTime(TradingCalendar.closingHour(date), 0)
                                .atZone(AssetClass.STOCKS.zone())
                                .toEpochSecond())
                .toList();

        assertThat(simulated)
                .isEqualTo(SESSIONS.stream()
                        .filter(day -> day.compareTo("2016") > 0)
                        .toList());
    }
}
