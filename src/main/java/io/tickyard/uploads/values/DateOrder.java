package io.tickyard.uploads.values;

/** Whether a column's dates such as {@code 03/04/2024} have the day or the month first. */
public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST,
    /** Nothing in the column tells, or its values contradict each other. */
    UNKNOWN;

    /** The only order in which the text can be a date, or else {@link #UNKNOWN}. */
    public static DateOrder shownBy(String text) {
        boolean dayFirst = DateForms.isReal(text, DAY_FIRST);
        return dayFirst == DateForms.isReal(text, MONTH_FIRST) ? UNKNOWN : dayFirst ? DAY_FIRST : MONTH_FIRST;
    }

    /** Whether the text is a date that takes an order to be read. */
    static boolean isNeededFor(String text) {
        return DateForms.isReal(text, DAY_FIRST) || DateForms.isReal(text, MONTH_FIRST);
    }
}
