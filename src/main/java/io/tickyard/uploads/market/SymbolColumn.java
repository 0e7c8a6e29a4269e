package io.tickyard.uploads.market;

import com.fasterxml.jackson.core.type.TypeReference;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.Samples;
import io.tickyard.uploads.values.KnownFiles;
import io.tickyard.uploads.values.Notation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** For an input without a column of a symbol's usual names: looks for one before all rows are given one symbol. */
final class SymbolColumn {
    static final String SYMBOL = "symbol";
    private static final int MOST_VALUES = 100_000;

    private record Signs(Pattern names, Pattern values, Pattern otherNames, Pattern otherValues) {}

    private static final Signs SIGNS = KnownFiles.read("symbols.yaml", new TypeReference<>() {});

    private SymbolColumn() {}

    /** The columns without a role that may hold symbols, the likeliest first. */
    static List<Integer> suspects(ColumnRoles roles, List<String> symbols) {
        List<String> names = roles.input().names();
        Samples samples = roles.samples();
        return Stream.<IntPredicate>of(
                        column -> holdsAny(samples.of(column), symbols),
                        column -> SIGNS.names.matcher(names.get(column)).matches(),
                        column -> samples.mostly(
                                column,
                                SIGNS.values
                                        .asMatchPredicate()
                                        .and(SIGNS.otherValues
                                                .asMatchPredicate()
                                                .negate())))
                .flatMap(sign -> roles.free()
                        .filter(column ->
                                !SIGNS.otherNames.matcher(names.get(column)).matches())
                        .filter(sign)
                        .boxed())
                .distinct()
                .toList();
    }

    /** A letter or a number alone is in too many other columns to be a sign. */
    private static boolean holdsAny(Collection<String> values, List<String> symbols) {
        return symbols.stream()
                .filter(symbol -> symbol.length() > 1 && !Notation.isNumber(symbol))
                .anyMatch(symbol -> values.stream().anyMatch(symbol::equalsIgnoreCase));
    }

    /**
     * Takes the suspect that holds a symbol of the request. One that holds only others, and several, is a fault.
     *
     * @param all whether all rows may be read to tell; else only what the first ones prove is done
     */
    static void find(ColumnRoles roles, RowSource source, List<String> symbols, boolean all)
            throws IOException, InterruptedException {
        List<Integer> several = new ArrayList<>();
        for (int column : suspects(roles, symbols)) {
            boolean held = holdsAny(roles.samples().of(column), symbols);
            if (!held && !all) {
                return;
            }
            Set<String> values = held ? Set.of() : source.distinct(column, value -> value, MOST_VALUES);
            if (held || holdsAny(values, symbols)) {
                roles.take(SYMBOL, column);
                return;
            } else if (values.size() > 1) {
                several.add(column);
            }
        }
        if (!several.isEmpty()) {
            roles.fault(
                    "The column " + roles.input().label(several.get(0))
                            + " looks like several symbols, so its rows are not all given one. If it is none, set columns.symbol to \"\".");
            roles.advise(SYMBOL, several.get(0));
        }
    }
}
