package io.tickyard.market;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** When the New York Stock Exchange closes for a day, or early, from 2000 on. */
final class ExchangeRules {
    private static final int FIRST_JUNETEENTH = 2022;

    /** Since this year, a Thursday's Independence Day shortens the day before it rather than the day after. */
    private static final int FIRST_SHORT_WEDNESDAY = 2013;

    private static final LocalDate SPECIAL_EARLY_CLOSE = LocalDate.of(2003, 12, 26);
    /** No rule gives these, so a closure that is announced later must be added. */
    private static final Set<LocalDate> SPECIAL_CLOSURES = Set.of(
            LocalDate.of(2001, 9, 11),
            LocalDate.of(2001, 9, 12),
            LocalDate.of(2001, 9, 13),
            LocalDate.of(2001, 9, 14),
            LocalDate.of(2004, 6, 11),
            LocalDate.of(2007, 1, 2),
            LocalDate.of(2012, 10, 29),
            LocalDate.of(2012, 10, 30),
            LocalDate.of(2018, 12, 5),
            LocalDate.of(2025, 1, 9));

    private static final Map<Integer, Set<LocalDate>> HOLIDAYS = new ConcurrentHashMap<>();

    private ExchangeRules() {}

    static boolean isTradingDay(LocalDate date) {
        return date.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0
                && !SPECIAL_CLOSURES.contains(date)
                && !HOLIDAYS.computeIfAbsent(date.getYear(), ExchangeRules::holidays)
                        .contains(date);
    }

    /** Of a trading day. */
    static boolean closesEarly(LocalDate date) {
        int day = date.getDayOfMonth();
        boolean dayAfter = date.getYear() < FIRST_SHORT_WEDNESDAY;
        return switch (date.getMonth()) {
            case JULY ->
                (day == 3 && !(dayAfter && date.getDayOfWeek() == DayOfWeek.WEDNESDAY))
                        || (day == 5 && dayAfter && date.getDayOfWeek() == DayOfWeek.FRIDAY);
            case NOVEMBER ->
                date.equals(nth(date.getYear(), 11, 4, DayOfWeek.THURSDAY).plusDays(1));
            case DECEMBER -> day == 24 || date.equals(SPECIAL_EARLY_CLOSE);
            default -> false;
        };
    }

    /** A New Year's Day on a Saturday closes no Friday: that Friday is looked up in the year before. */
    private static Set<LocalDate> holidays(int year) {
        Set<LocalDate> days = new HashSet<>(List.of(
                observed(year, 1, 1),
                nth(year, 1, 3, DayOfWeek.MONDAY),
                nth(year, 2, 3, DayOfWeek.MONDAY),
                easter(year).minusDays(2),
                nth(year, 5, -1, DayOfWeek.MONDAY),
                observed(year, 7, 4),
                nth(year, 9, 1, DayOfWeek.MONDAY),
                nth(year, 11, 4, DayOfWeek.THURSDAY),
                observed(year, 12, 25)));
        if (year >= FIRST_JUNETEENTH) {
            days.add(observed(year, 6, 19));
        }
        return days;
    }

    private static LocalDate nth(int year, int month, int ordinal, DayOfWeek day) {
        return LocalDate.of(year, month, 1).with(TemporalAdjusters.dayOfWeekInMonth(ordinal, day));
    }

    private static LocalDate observed(int year, int month, int day) {
        LocalDate date = LocalDate.of(year, month, day);
        return switch (date.getDayOfWeek()) {
            case SATURDAY -> date.minusDays(1);
            case SUNDAY -> date.plusDays(1);
            default -> date;
        };
    }

    /** The Sunday after the Paschal full moon, for the years 1900 to 2199. */
    private static LocalDate easter(int year) {
        int moon = (19 * (year % 19) + 24) % 30;
        return LocalDate.of(year, 3, 21)
                .plusDays(moon >= 28 ? moon - 1 : moon)
                .with(TemporalAdjusters.next(DayOfWeek.SUNDAY));
    }
}
