package io.tickyard.extract.adjust;

import io.tickyard.extract.sync.PriceChange;
import java.time.LocalDate;

/**
 * From one daily close to the next, where there was an action or Alpaca has adjusted. A later action scales both closes
 * alike, so a step stays as it is.
 *
 * @param date that of the later close, which is NaN in the step after the last
 * @param bySplits what Alpaca has multiplied the earlier close by, beyond the later, for splits; as {@code byAll} for all
 * @param tolerance the part by which its rounding can put those off
 */
record Step(
        LocalDate previous,
        LocalDate date,
        double before,
        double after,
        double bySplits,
        double byAll,
        double tolerance) {
    boolean holds(PriceChange action) {
        return action.date().isAfter(previous) && !action.date().isAfter(date);
    }

    boolean isLast() {
        return Double.isNaN(after);
    }

    boolean isAdjusted() {
        return Math.abs(bySplits - 1) > tolerance || Math.abs(byAll - 1) > tolerance;
    }
}
