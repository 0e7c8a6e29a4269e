package io.tickyard.uploads.syntax;

import static java.util.stream.Collectors.joining;

import io.tickyard.uploads.values.DateForms;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.TimeReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * A header with the further rows that belong to it: units, or the levels of a pandas frame's columns.
 *
 * @param rows their cells, from the top; all as wide as the first
 */
record HeaderRows(List<List<String>> rows) {
    static final int MOST = 4;

    private static final Pattern NOTHING = Pattern.compile("(?i)|-+|#?n/?a|nan|nat|null|none");
    private static final Pattern UNIT =
            Pattern.compile("(?i)\\[.*]|\\(.*\\)|[\\p{Sc}%#]|usd|eur|gbp|jpy|rub|utc|shares|[mun]?s");
    private static final Pattern SYMBOL_LEVEL = Pattern.compile("(?i)tickers?|symbols?");

    /**
     * How many of the rows under a header belong to it. Such a row has words where those further down have numbers or dates.
     *
     * @param below as wide as the header
     */
    static int countUnder(List<List<String>> below) {
        int labels = (int) below.stream()
                .takeWhile(row -> row.stream().noneMatch(HeaderRows::isValue))
                .count();
        List<List<String>> data = below.subList(labels, below.size());
        if (labels >= MOST || data.isEmpty()) {
            return 0;
        }
        return (int) below.subList(0, labels).stream()
                .takeWhile(row -> describes(row, data))
                .count();
    }

    private static boolean describes(List<String> row, List<List<String>> data) {
        int overValues = 0;
        boolean overText = false;
        boolean units = false;
        boolean dates = false;
        for (int column = 0; column < row.size(); column++) {
            String cell = row.get(column);
            boolean unit = UNIT.matcher(cell).matches();
            boolean label = !NOTHING.matcher(cell).matches();
            boolean values = mostly(data, column, HeaderRows::isValue);
            overValues += label && values ? 1 : 0;
            overText |= label && !values && !unit;
            units |= values && unit;
            dates |= mostly(data, column, TimeReader::looksLikeDate);
        }
        return overValues > 0 && (units || (!overText && (dates || overValues > 1)));
    }

    private static boolean mostly(List<List<String>> data, int column, Predicate<String> test) {
        List<String> cells = data.stream()
                .map(row -> row.get(column))
                .filter(cell -> !cell.isEmpty())
                .toList();
        return 2 * cells.stream().filter(test).count() > cells.size();
    }

    private static boolean isValue(String cell) {
        return Notation.isNumber(cell) || TimeReader.looksLikeDate(cell) || DateForms.isClock(cell);
    }

    /** Those of the row that tells most columns apart. Where it repeats a label, the others are added: {@code Close AAPL}. */
    List<String> labels() {
        if (rows.size() == 1) {
            return rows.get(0);
        }
        List<String> last = rows.get(rows.size() - 1);
        boolean namesIndex = last.size() > 1 && last.stream().skip(1).allMatch(String::isEmpty);
        List<List<String>> levels = namesIndex ? rows.subList(0, rows.size() - 1) : rows;
        List<String> best = Collections.max(levels, Comparator.comparingLong(HeaderRows::distinct));
        boolean repeats = distinct(best)
                < best.stream().skip(1).filter(cell -> !cell.isEmpty()).count();
        List<String> labels = new ArrayList<>(best);
        for (int i = 0; i < labels.size() && repeats; i++) {
            int column = i;
            labels.set(
                    i,
                    levels.stream()
                            .map(level -> level.get(column))
                            .filter(cell -> !cell.isEmpty())
                            .collect(joining(" ")));
        }
        if (namesIndex) {
            labels.set(0, last.get(0));
        } else if (symbolLevel().isPresent()) {
            // The first cells name the levels, and the index has no name.
            labels.set(0, "");
        }
        return labels;
    }

    private static long distinct(List<String> row) {
        return row.stream().skip(1).filter(cell -> !cell.isEmpty()).distinct().count();
    }

    private Optional<List<String>> symbolLevel() {
        return rows.stream()
                .filter(row -> SYMBOL_LEVEL.matcher(row.get(0)).matches())
                .filter(row -> rows.size() > 1 && row.size() > 2 && distinct(row) < row.size() - 1)
                .findFirst();
    }

    /** The symbol of all columns, if a row names one. */
    Optional<String> symbol() {
        return symbolLevel()
                .filter(row -> distinct(row) == 1)
                .map(row -> row.get(1))
                .filter(cell -> !cell.isEmpty());
    }
}
