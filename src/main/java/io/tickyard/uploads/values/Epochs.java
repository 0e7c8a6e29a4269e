package io.tickyard.uploads.values;

import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the unit of a column of counts since 1970 that reaches back before 2001, from when on their length tells it. */
public final class Epochs implements Serializable {
    private static final long serialVersionUID = 1;
    private static final Pattern COUNT = Pattern.compile("-?\\d{1,19}(?:\\.\\d{1,9})?");
    private static final List<TimeUnit> UNITS =
            List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS);

    private double greatest;
    private boolean early;

    static boolean isCount(String text) {
        return COUNT.matcher(text).matches();
    }

    /**
     * Whether it is, in some unit, from 1978 to 2001 or well before 1970. Other short counts prove nothing: they may
     * be a later time that lost its last digits, or a 0 or -1 for none.
     */
    public static boolean isEarly(String text) {
        double count = isCount(text) ? Double.parseDouble(text) : 0;
        return count <= -3600
                || IntStream.range(0, UNITS.size())
                        .mapToDouble(unit -> count / Math.pow(1000, unit))
                        .anyMatch(seconds -> seconds >= 2.5e8 && seconds < 1e9);
    }

    /** Whether a column that starts so may hold early counts: it has one, or it covers a month in these few. */
    public static boolean mayReachBack(List<String> first) {
        DoubleSummaryStatistics counts = first.stream()
                .filter(Epochs::isCount)
                .mapToDouble(Double::parseDouble)
                .summaryStatistics();
        return first.stream().anyMatch(Epochs::isEarly)
                || (counts.getMax() >= 1e9 && counts.getMin() < 0.999 * counts.getMax());
    }

    public void see(String text) {
        if (isCount(text)) {
            greatest = Math.max(greatest, Double.parseDouble(text));
            early |= isEarly(text);
        }
    }

    public void add(Epochs other) {
        greatest = Math.max(greatest, other.greatest);
        early |= other.early;
    }

    /** That of the latest count, if that is from 2001 on and there are early ones. */
    public @Nullable TimeUnit unit() {
        int digits = greatest < 1e9 ? 0 : (int) Math.log10(greatest) + 1;
        return early && digits % 3 == 1 && digits <= 19 ? UNITS.get((digits - 10) / 3) : null;
    }
}
