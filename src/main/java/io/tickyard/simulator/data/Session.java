package io.tickyard.simulator.data;

/** The minutes of a trading day, and the share of the day's trades that falls in each. */
final class Session {
    private static final int OPENING_BELL = 570;
    private static final int CLOSING_BELL = 960;
    private static final Session STOCKS = new Session(240, 960, true);
    private static final Session OPTIONS = new Session(OPENING_BELL, 390, true);
    private static final Session CRYPTO = new Session(0, 1440, false);

    private final int firstMinute;
    private final double[] weightBefore;

    private Session(int firstMinute, int minutes, boolean hasBells) {
        this.firstMinute = firstMinute;
        this.weightBefore = new double[minutes + 1];
        for (int minute = 0; minute < minutes; minute++) {
            weightBefore[minute + 1] = weightBefore[minute] + (hasBells ? weight(firstMinute + minute) : 1);
        }
    }

    static Session of(Asset asset) {
        return switch (asset) {
            case STOCK -> STOCKS;
            case OPTION -> OPTIONS;
            case CRYPTO -> CRYPTO;
        };
    }

    /** Returns a day of even trading from midnight to midnight, which a change of clocks makes longer or shorter. */
    static Session unbroken(int minutes) {
        return minutes == CRYPTO.minutes() ? CRYPTO : new Session(0, minutes, false);
    }

    /** Returns the time from midnight to minute 0. */
    long offset() {
        return firstMinute * Nanos.MINUTE;
    }

    int minutes() {
        return weightBefore.length - 1;
    }

    boolean isRegular(int minute) {
        return firstMinute + minute >= OPENING_BELL && firstMinute + minute < CLOSING_BELL;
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

    private static double weight(int minuteOfDay) {
        int sinceOpen = minuteOfDay - OPENING_BELL;
        int untilClose = CLOSING_BELL - 1 - minuteOfDay;
        int outside = -Math.min(sinceOpen, untilClose);
        return outside > 0
                ? 0.002 + 0.08 * StrictMath.exp(-outside / 45.0)
                : 1 + 4 * StrictMath.exp(-sinceOpen / 25.0) + 4 * StrictMath.exp(-untilClose / 15.0);
    }
}
