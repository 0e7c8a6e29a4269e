package io.tickyard.soak;

/** What happens in the market, and how often in a year. */
enum Event implements Deck.Card {
    LISTING(1),
    DELISTING(3),
    RENAME(3),
    UNLISTED_RENAME(4),
    REVERSE_SPLIT_AND_RENAME(2),
    LISTING_UNDER_A_USED_TICKER(2),
    RENAME_TO_A_USED_TICKER(3),
    SPLIT(6),
    DIVIDEND(12),
    LATE_DIVIDEND(5),
    CORRECTED_DIVIDEND(5),
    DAY_LEFT_OUT(8);

    private final int aYear;

    Event(int aYear) {
        this.aYear = aYear;
    }

    @Override
    public int aYear() {
        return aYear;
    }
}
