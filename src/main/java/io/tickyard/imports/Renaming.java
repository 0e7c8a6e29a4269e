package io.tickyard.imports;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.uploads.rows.ColumnNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The result's column names when there is no schema: the input's own, changed as {@code columns} says, and made distinct.
 *
 * @param names by column of the input
 */
record Renaming(Map<Integer, String> names, List<Warning> warnings) {
    static Renaming of(ColumnNames input, Map<String, String> mapping) {
        Map<Integer, String> wanted = new TreeMap<>();
        IntStream.range(0, input.names().size())
                .forEach(column -> wanted.put(
                        column,
                        input.names().get(column).isBlank()
                                ? "_c" + column
                                : input.names().get(column)));
        Set<Integer> mapped = new HashSet<>();
        mapping.forEach((name, given) -> {
            int column = input.place("columns." + name, given.isEmpty() ? name : given);
            if (name.isBlank() || !mapped.add(column)) {
                throw TickyardException.invalid(
                        "columns." + name, given, "give each column one name that is not blank");
            }
            if (given.isEmpty()) {
                wanted.remove(column);
            } else {
                wanted.put(column, name);
            }
        });
        if (wanted.isEmpty()) {
            throw TickyardException.invalid("columns leaves no column to import.");
        }

        Iterator<String> distinct =
                ColumnNames.distinct(List.copyOf(wanted.values())).iterator();
        Map<Integer, String> names = new TreeMap<>();
        wanted.keySet().forEach(column -> names.put(column, distinct.next()));
        List<String> numbered = names.keySet().stream()
                .filter(column -> !Objects.equals(names.get(column), wanted.get(column)))
                .map(names::get)
                .toList();
        List<Warning> warnings = new ArrayList<>();
        if (!numbered.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.COLUMNS_RENAMED,
                    "Names that repeat, or differ only in case, were numbered: " + ColumnNames.quoted(numbered)
                            + ". Choose others with columns."));
        }
        if (!input.named() && mapping.isEmpty()) {
            warnings.add(
                    new Warning(
                            WarningCode.NO_HEADER,
                            "No header was found, so every line is a row, and the columns are _c0 and so on. Name them in columns or a schema; if a CSV file has a header, set dialect.headerLine."));
        }
        return new Renaming(names, warnings);
    }
}
