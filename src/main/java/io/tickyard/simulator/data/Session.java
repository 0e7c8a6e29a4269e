package io.tickyard.simulator.data;

import java.time.LocalDate;

/** The minutes of a trading day, and the share of the day's trades that falls in each. */
final class Session {
    private static final int OPENING_BELL = 570;
    private static final int CLOSING_BELL = 960;
    private static final int EARLY_BELL = 780;

    private static final Session STOCKS = new Session(240, 960, CLOSING_BELL, true);
    private static final Session STOCKS_HALF_DAY = new Session(240, 780, EARLY_BELL, true);
    private static final Session OPTIONS = new Session(OPENING_BELL, 390, CLOSING_BELL, true);
    private static final Session OPTIONS_HALF_DAY = new Session(OPENING_BELL, 210, EARLY_BELL, true);
    private static final Session NIGHT = new Session(-240, 480, CLOSING_BELL, false);
    private static final Session CRYPTO = new Session(0, 1440, CLOSING_BELL, false);

    private final int firstMinute;
    private final int closingBell;
    private final double[] weightBefore;

    private Session(int firstMinute, int minutes, int closingBell, boolean hasBells) {
        this.firstMinute = firstMinute;
        this.closingBell = closingBell;
        this.weightBefore = new double[minutes + 1];
        for (int minute = 0; minute < minutes; minute++) {
            weightBefore[minute + 1] = weightBefore[minute] + (hasBells ? weight(firstMinute + minute) : 1);
        }
    }

    static Session of(Asset asset, LocalDate date) {
        boolean half = 60 * TradingCalendar.closingHour(date) == EARLY_BELL;
        return switch (asset) {
            case STOCK -> half ? STOCKS_HALF_DAY : STOCKS;
            case OPTION -> half ? OPTIONS_HALF_DAY : OPTIONS;
            case CRYPTO -> CRYPTO;
        };
    }

    /** Returns the night that ends on a trading day, from 20:00 to 04:00. */
    static Session night() {
        return NIGHT;
    }

    /** Returns a day of even trading from midnight to midnight, which a change of clocks makes longer or shorter. */
    static Session unbroken(int minutes) {
        return minutes == CRYPTO.minutes() ? CRYPTO : new Session(0, minutes, CLOSING_BELL, false);
    }

    /** Returns the time from midnight to minute 0. */
    long offset() {
        return firstMinute * Nanos.MINUTE;
    }

    int minutes() {
        return weightBefore.length - 1;
    }

    boolean isRegular(int minute) {
        return firstMinute + minute >= OPENING_BELL && firstMinute + minute < closingBell;
    }

    /** Returns how many of a day's trades precede a minute: from 0 to all of them, and never decreasing. */
    int tradesBefore(int minute, int trades, Noise noise) {
        if (minute == 0 || minute == minutes()) {
            return minute == 0 ? 0 : trades;
        }
        double here = weightBefore[minute];
        double slack = Math.min(here - weightBefore[minute - 1], weightBefore[minute + 1] - here);
        double share = (here + (noise.unit(minute) - 0.5) * 0.9 * slack) / weightBefore[minutes()];
        return (int) (share * trades + noise.unit(0));
    }

    private double weight(int minuteOfDay) {
        int sinceOpen = minuteOfDay - OPENING_BELL;
        int untilClose = closingBell - 1 - minuteOfDay;
        int outside = -Math.min(sinceOpen, untilClose);
        return outside > 0
                ? 0.002 + 0.08 * StrictMath.exp(-outside / 45.0)
                : 1 + 4 * StrictMath.exp(-sinceOpen / 25.0) + 4 * StrictMath.exp(-untilClose / 15.0);
    }
}
