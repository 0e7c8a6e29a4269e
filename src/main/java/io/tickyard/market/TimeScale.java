package io.tickyard.market;

import java.time.ZoneId;
import java.time.ZoneOffset;

/** What a dataset's ranges are made of. */
public enum TimeScale {
    /** None lies in the future, and the free plan holds back the latest. */
    INSTANTS(TimeRange.MINUTE),

    /** Whole days in UTC, which may be yet to come. */
    DATES(TimeRange.DAY),

    /** There is no range: Alpaca lists what there is now. All time is one unit, so none of it ever settles. */
    PRESENT(Long.MAX_VALUE);

    private final long unit;

    TimeScale(long unit) {
        this.unit = unit;
    }

    /** The start of the unit. */
    public long floor(long nanos) {
        return Math.floorDiv(nanos, unit) * unit;
    }

    /** A time as a reply states it. */
    public String text(long nanos) {
        return this == DATES
                ? TimeRange.date(nanos, ZoneOffset.UTC).toString()
                : TimeRange.instant(nanos).toString();
    }

    /** A time as it was typed, less what is too fine for this scale. */
    String asked(String field, String text) {
        return this == DATES ? Times.date(field, text).toString() : text;
    }

    ZoneId zone(AssetClass assetClass) {
        return this == DATES ? ZoneOffset.UTC : assetClass.zone();
    }
}
