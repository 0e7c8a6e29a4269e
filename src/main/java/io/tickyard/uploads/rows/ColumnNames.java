package io.tickyard.uploads.rows;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.type.TypeReference;
import io.tickyard.errors.TickyardException;
import io.tickyard.uploads.values.KnownFiles;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An input's column names, among which a wanted column is found whatever its case, spacing or usual other name.
 *
 * @param named false if the file has no header, so that the names are only {@code _c0} and so on
 */
public record ColumnNames(List<String> names, boolean named, Samples samples) {
    private static final int NAMES_SHOWN = 30;
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

    private static final Map<String, List<String>> OTHER_NAMES =
            KnownFiles.read("columns.yaml", new TypeReference<>() {});

    private static final Set<String> CODES = Set.of(
            "symbol", "ticker", "sym", "secid", "seccode", "symroot", "cusip", "isin", "sedol", "conditions", "tape");

    /** Whether a column of this name is text even when all its values look like numbers, as Tokyo's symbols do. */
    static boolean holdsCodes(String name) {
        return name.equals("S") || CODES.contains(fold(name));
    }

    /** Whether a column of this name holds sizes or volumes. */
    static boolean holdsSizes(String name) {
        return Stream.of("size", "volume")
                .anyMatch(ours -> nameTests(ours).stream().anyMatch(test -> test.test(name)));
    }

    /** The names with a number added to each that repeats an earlier one. Spark takes no notice of case. */
    public static List<String> distinct(List<String> names) {
        Set<String> given = names.stream().map(ColumnNames::lower).collect(Collectors.toSet());
        Set<String> taken = new HashSet<>();
        List<String> distinct = new ArrayList<>();
        for (String name : names) {
            String free = name;
            for (int n = 2; taken.contains(lower(free)) || (n > 2 && given.contains(lower(free))); n++) {
                free = name + "_" + n;
            }
            taken.add(lower(free));
            distinct.add(free);
        }
        return distinct;
    }

    /**
     * The place of a wanted column, or {@link Field#ABSENT}: where the mapping says, or under its own name, or under a
     * usual other one. Two columns with an equal claim are refused.
     */
    public int find(String wanted, Map<String, String> mapping) {
        List<Integer> found = candidates(wanted, mapping, column -> true);
        if (found.size() > 1) {
            throw TickyardException.unreadable(
                    rivals(wanted, found) + " Choose one by its name or its number from 1, as in \"columns\": {\""
                            + wanted + "\": \"" + (found.get(0) + 1) + "\"}.");
        }
        return found.isEmpty() ? Field.ABSENT : found.get(0);
    }

    /** The allowed columns with the strongest claim. The mapping is followed in any case. */
    public List<Integer> candidates(String wanted, Map<String, String> mapping, IntPredicate allowed) {
        for (Map.Entry<String, String> entry : mapping.entrySet()) {
            if (entry.getKey().equalsIgnoreCase(wanted)) {
                return entry.getValue().isEmpty() ? List.of() : List.of(place("columns." + wanted, entry.getValue()));
            }
        }
        return nameTests(wanted).stream()
                .map(test -> places(test.and(name -> !mapping.containsValue(name))).stream()
                        .filter(allowed::test)
                        .toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Says that several columns have an equal claim. */
    public String rivals(String wanted, List<Integer> columns) {
        return "The columns " + quoted(columns.stream().map(names::get).toList()) + " could each be " + wanted + ".";
    }

    /** A column as a message calls it. */
    public String label(int column) {
        return named ? TickyardException.quote(names.get(column)) : String.valueOf(column + 1);
    }

    /** The tests of a name, strongest first. */
    private static List<Predicate<String>> nameTests(String wanted) {
        List<Predicate<String>> tests = new ArrayList<>(List.of(wanted::equals, name -> sameName(name, wanted)));
        Set<String> keys = new HashSet<>();
        for (String equals : OTHER_NAMES.getOrDefault(lower(wanted), List.of())) {
            List<String> others = List.of(equals.split(", ", -1));
            Set<String> folded = others.stream()
                    .filter(other -> other.length() > 1)
                    .map(ColumnNames::fold)
                    .collect(Collectors.toSet());
            tests.add(name -> others.contains(name) || folded.contains(fold(name)));
            keys.addAll(others);
        }
        tests.add(name -> !name.equalsIgnoreCase("s") && keys.contains(lower(name)));
        return tests;
    }

    /** How a request can name a column: by its name if that is its own, and else by its number. */
    public String reference(int column) {
        String name = names.get(column);
        return named
                        && name.length() <= 60
                        && !name.isBlank()
                        && places(name::equals).size() == 1
                ? name
                : String.valueOf(column + 1);
    }

    /** The place of the column that a request names, by its name or its number from 1. */
    public int place(String field, String name) {
        List<Integer> found = places(name::equals);
        if (found.isEmpty()) {
            found = places(other -> sameName(other, name));
        }
        if (found.isEmpty() && name.matches("[1-9]\\d{0,3}") && Integer.parseInt(name) <= names.size()) {
            return Integer.parseInt(name) - 1;
        }
        if (found.size() != 1) {
            throw TickyardException.invalid(
                    field,
                    name,
                    found.isEmpty()
                            ? "there is no such column. " + describe()
                            : "several columns have that name; give its number from 1 instead");
        }
        return found.get(0);
    }

    /** The error for a column that must be there. */
    public TickyardException missing(String wanted) {
        return TickyardException.unreadable(
                "There is no " + wanted + " column. Say which one it is, as in \"columns\": {\"" + wanted + "\": \""
                        + (named ? "NAME" : "1") + "\"}. " + describe() + ".");
    }

    /** All of them, each with its first values. */
    public String describe() {
        String columns = IntStream.range(0, Math.min(names.size(), NAMES_SHOWN))
                .mapToObj(column -> label(column)
                        + samples.of(column).stream()
                                .distinct()
                                .limit(2)
                                .map(TickyardException::quote)
                                .collect(joining(", ", " (", ")")))
                .collect(joining(", "));
        return (named
                        ? "The input has "
                        : "No header was found (see dialect.headerLine), so the columns go by number: ")
                + columns
                + (names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "");
    }

    private List<Integer> places(Predicate<String> test) {
        return IntStream.range(0, names.size())
                .filter(i -> test.test(names.get(i)))
                .boxed()
                .toList();
    }

    /** Those that none of the fields reads. */
    public List<String> unusedBy(List<Field> fields) {
        Set<Integer> used = Field.roles(fields).keySet();
        return IntStream.range(0, names.size())
                .filter(column -> !used.contains(column))
                .mapToObj(names::get)
                .toList();
    }

    public static String quoted(List<String> names) {
        return names.stream().limit(NAMES_SHOWN).map(TickyardException::quote).collect(joining(", "))
                + (names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "");
    }

    public static boolean sameName(String one, String other) {
        return !fold(one).isEmpty() && fold(one).equals(fold(other));
    }

    private static String fold(String name) {
        return PUNCTUATION.matcher(lower(name)).replaceAll("");
    }

    private static String lower(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
