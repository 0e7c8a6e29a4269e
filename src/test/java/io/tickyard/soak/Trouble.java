package io.tickyard.soak;

/** What befalls the service, and how often in a year. */
enum Trouble implements Deck.Card {
    BAD_REPLIES(16),
    OUTAGE_UNTIL_THE_RETRY(3),
    OUTAGE_OF_DAYS(2),
    OUTSIDE_WRITER(3),
    KILL_IN_A_SYNC(2),
    KILL_IN_A_SYNC_AND_MOVE(1),
    KILL_IN_A_SYNC_FOR_DAYS(1),
    KILL_AT_THE_DUE_TIME(2),
    KILL_IN_UPKEEP(2),
    KILL_IN_A_STREAM(2);

    private final int aYear;

    Trouble(int aYear) {
        this.aYear = aYear;
    }

    @Override
    public int aYear() {
        return aYear;
    }

    boolean isKill() {
        return name().startsWith("KILL");
    }
}
