package io.tickyard.alpaca.planning;

import io.tickyard.market.AssetClass;
import io.tickyard.market.TimeRange;
import java.time.LocalDateTime;
import java.time.ZoneId;

/**
 * A rough picture of when a market is active, as a running count of trading days. It knows weekends and the shape of
 * a day, but no holidays. It only spreads estimates over time, so being wrong costs no rows.
 */
final class RoughCalendar {
    /** Keeps the count rising outside trading hours, where some feeds do have data. */
    private static final double IDLE_WEIGHT = 1e-4;

    private static final int MINUTES_A_DAY = 1440;

    private final ZoneId zone;
    private final int daysAWeek;
    private final int[] minutes;
    private final double[] shares;

    /** By {@code minutes[i]} after midnight, {@code shares[i]} of the day's activity has passed. */
    private RoughCalendar(AssetClass assetClass, int[] minutes, double[] shares) {
        this.zone = assetClass.zone();
        this.daysAWeek = assetClass == AssetClass.CRYPTO ? 7 : 5;
        this.minutes = minutes;
        this.shares = shares;
    }

    /** Every minute of the session weighs the same. */
    static RoughCalendar ofOpenHours(AssetClass assetClass) {
        int[] session = switch (assetClass) {
            case STOCKS -> new int[] {240, 1200};
            case OPTIONS -> new int[] {570, 975};
            case CRYPTO -> new int[] {0, MINUTES_A_DAY};
        };
        return new RoughCalendar(assetClass, session, new double[] {0, 1});
    }

    /** Stocks trade little outside regular hours, and most near the open and the close. */
    static RoughCalendar ofTrades(AssetClass assetClass) {
        return assetClass == AssetClass.STOCKS
                ? new RoughCalendar(assetClass, new int[] {240, 570, 630, 900, 960, 1200}, new double[] {
                    0, 0.03, 0.27, 0.76, 0.97, 1
                })
                : ofOpenHours(assetClass);
    }

    int sessionMinutes() {
        return minutes[minutes.length - 1] - minutes[0];
    }

    int daysAWeek() {
        return daysAWeek;
    }

    double daysIn(TimeRange range) {
        return daysBetween(range.start(), range.end() + 1);
    }

    double daysBetween(long from, long until) {
        return daysUntil(until) - daysUntil(from);
    }

    private double daysUntil(long nanos) {
        LocalDateTime local = LocalDateTime.ofInstant(TimeRange.instant(nanos), zone);
        long sinceAMonday = local.toLocalDate().toEpochDay() + 3;
        int weekday = Math.floorMod(sinceAMonday, 7);
        long wholeDays = Math.floorDiv(sinceAMonday, 7) * daysAWeek + Math.min(weekday, daysAWeek);
        double today = weekday < daysAWeek ? shareBy(local.toLocalTime().toNanoOfDay() / (double) TimeRange.MINUTE) : 0;
        return wholeDays + today + IDLE_WEIGHT * nanos / TimeRange.DAY;
    }

    private double shareBy(double minute) {
        for (int i = 1; i < minutes.length; i++) {
            if (minute < minutes[i]) {
                double part = Math.max(0, minute - minutes[i - 1]) / (minutes[i] - minutes[i - 1]);
                return shares[i - 1] + part * (shares[i] - shares[i - 1]);
            }
        }
        return 1;
    }
}
