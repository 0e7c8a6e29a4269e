package io.tickyard.simulator.data;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The days on which US exchanges open, and when they close. */
public final class TradingCalendar {
    /** No data is generated before this day. */
    public static final LocalDate FIRST_DAY = LocalDate.of(2016, 1, 1);

    private static final Set<LocalDate> DAYS_OF_MOURNING = Set.of(LocalDate.of(2018, 12, 5), LocalDate.of(2025, 1, 9));

    private static final Map<Integer, Set<LocalDate>> HOLIDAYS = new ConcurrentHashMap<>();

    private TradingCalendar() {}

    public static boolean isOpen(LocalDate date) {
        return date.getDayOfWeek().getValue() <= 5
                && !DAYS_OF_MOURNING.contains(date)
                && !HOLIDAYS.computeIfAbsent(date.getYear(), TradingCalendar::holidays)
                        .contains(date);
    }

    /** Returns the hour of the closing bell on an open day: 16, or 13 on a half day. */
    public static int closingHour(LocalDate date) {
        int day = date.getDayOfMonth();
        boolean half = switch (date.getMonth()) {
            case JULY -> day == 3;
            case NOVEMBER -> date.minusDays(1).equals(nth(date.getYear(), 11, 4, DayOfWeek.THURSDAY));
            case DECEMBER -> day == 24;
            default -> false;
        };
        return half ? 13 : 16;
    }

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
        if (year >= 2022) {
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

    /** Returns the Sunday after the Paschal full moon, for the years 1900 to 2199. */
    private static LocalDate easter(int year) {
        int moon = (19 * (year % 19) + 24) % 30;
        return LocalDate.of(year, 3, 21)
                .plusDays(moon >= 28 ? moon - 1 : moon)
                .with(TemporalAdjusters.next(DayOfWeek.SUNDAY));
    }
}
