package io.tickyard.uploads.values;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Counts since 1970. From 2001 on their length tells their unit; earlier ones take that of the later ones in their column. */
public final class Epochs {
    private static final Pattern COUNT = Pattern.compile("-?\\d{1,19}(?:\\.\\d{1,9})?");
    private static final List<TimeUnit> UNITS =
            List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS);

    private Epochs() {}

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
    static boolean mayReachBack(List<String> first) {
        DoubleSummaryStatistics counts = first.stream()
                .filter(Epochs::isCount)
                .mapToDouble(Double::parseDouble)
                .summaryStatistics();
        return first.stream().anyMatch(Epochs::isEarly)
                || (counts.getMax() >= 1e9 && counts.getMin() < 0.999 * counts.getMax());
    }

    /** Null unless the count is from 2001 on. */
    static @Nullable TimeUnit unitOf(double count) {
        int digits = count < 1e9 ? 0 : (int) Math.log10(count) + 1;
        return digits % 3 == 1 && digits <= 19 ? UNITS.get((digits - 10) / 3) : null;
    }
}
