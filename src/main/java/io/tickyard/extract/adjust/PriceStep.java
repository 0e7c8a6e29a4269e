package io.tickyard.extract.adjust;

import io.tickyard.extract.actions.PriceChange;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;

/**
 * From one daily close to the next, where there was an action or Alpaca has adjusted. A later action scales both closes
 * alike, so a step stays as it is.
 *
 * @param date that of {@code open} and of the later close, which are NaN in the step after the last
 * @param bySplits what Alpaca has multiplied the earlier close by, beyond the later, for splits; as {@code byAll} for all
 * @param bySpinOffs the same, where Alpaca has been asked; else NaN
 * @param tolerance the part by which its rounding can put those off
 */
record PriceStep(
        LocalDate previous,
        LocalDate date,
        double before,
        double open,
        double after,
        double bySplits,
        double byAll,
        double bySpinOffs,
        double tolerance) {
    boolean holds(PriceChange action) {
        return action.date().isAfter(previous) && !action.date().isAfter(date);
    }

    boolean isLast() {
        return Double.isNaN(after);
    }

    boolean isAdjusted() {
        return isChange(bySplits) || isChange(byAll);
    }

    /** Whether one of Alpaca's factors is more than rounding. */
    boolean isChange(double factor) {
        return Math.abs(factor - 1) > tolerance;
    }

    RawMove rawMove() {
        return RawMove.of(before, open, after, ChronoUnit.DAYS.between(previous, date));
    }
}
