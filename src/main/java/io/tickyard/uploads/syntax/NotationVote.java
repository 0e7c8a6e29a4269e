package io.tickyard.uploads.syntax;

import io.tickyard.uploads.values.Notation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides between decimal points and commas by the values that can only be one or the other. */
public final class NotationVote {
    private static final int RECORDS_ENOUGH = 10_000;

    private final Csv csv;
    private final long[] points;
    private final long[] commas;
    private long records;
    private boolean anyVote;
    private @Nullable String doubtful;

    public NotationVote(Csv csv) {
        this.csv = csv;
        this.points = new long[csv.names().size()];
        this.commas = new long[points.length];
    }

    /** Whether no further record will count. */
    public boolean isSettled() {
        return records >= RECORDS_ENOUGH && anyVote;
    }

    public void see(RawRecord record) {
        if (isSettled()) {
            return;
        }
        records++;
        Cells cells = csv.split(record.text());
        for (int column = 0; column < points.length && cells.flaw() == null; column++) {
            String value = cells.get(column);
            if (value != null && !csv.holdsConditions(column)) {
                count(column, value.strip());
            }
        }
    }

    private void count(int column, String value) {
        Notation shown = Notation.shownBy(value);
        if (shown != Notation.UNKNOWN) {
            (shown == Notation.POINT ? points : commas)[column]++;
            anyVote = true;
        } else if (doubtful == null && value.indexOf('.') > 0 && Notation.POINT.plain(value) != null) {
            doubtful = value;
        }
    }

    /** Each column follows its own values, or failing those, the file's. */
    public List<Notation> byColumn() {
        long allPoints = Arrays.stream(points).sum();
        // Between commas, and beside decimal points, "1,2" is far more likely a list than a number.
        Notation file = csv.delimiter() == ',' && allPoints > 0
                ? Notation.POINT
                : winner(allPoints, Arrays.stream(commas).sum(), Notation.UNKNOWN);
        return IntStream.range(0, points.length)
                .mapToObj(column -> csv.delimiter() == ',' && file == Notation.POINT
                        ? file
                        : winner(points[column], commas[column], file))
                .toList();
    }

    /** A value such as {@code 1.234} in a file with semicolons, if nothing showed that its point is a decimal one. */
    public Optional<String> assumedDecimal() {
        return Optional.ofNullable(doubtful).filter(value -> !anyVote && csv.delimiter() == ';');
    }

    private static Notation winner(long points, long commas, Notation otherwise) {
        return points == commas ? otherwise : points > commas ? Notation.POINT : Notation.COMMA;
    }
}
