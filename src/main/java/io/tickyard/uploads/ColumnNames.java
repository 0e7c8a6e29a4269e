package io.tickyard.uploads;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import io.tickyard.uploads.text.Unreadable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An input's column names, among which a wanted column is found whatever its case, spacing or usual other name.
 *
 * @param named false if the file has no header, so that the names are only {@code _c0} and so on
 */
public record ColumnNames(List<String> names, boolean named) {
    private static final int NAMES_SHOWN = 30;
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

    /** Alpaca's short key, in which case matters, then the names of exchanges' and vendors' files. */
    private static final Map<String, List<String>> OTHER_NAMES = Map.ofEntries(
            Map.entry("symbol", List.of("S", "ticker", "sym", "secid", "seccode", "instrument", "security", "pair")),
            Map.entry("time", List.of("t", "moment", "timestamp", "datetime", "trade_time", "ts")),
            Map.entry("price", List.of("p", "price_deal", "trade_price", "last", "px")),
            Map.entry("size", List.of("s", "volume", "vol", "quantity", "qty", "trade_size")),
            Map.entry("id", List.of("i", "id_deal", "trade_id", "deal_id", "tradeno")),
            Map.entry("conditions", List.of("c")),
            Map.entry("exchange", List.of("x")),
            Map.entry("tape", List.of("z")),
            Map.entry("update", List.of("u")),
            Map.entry("taker_side", List.of("tks")),
            Map.entry("open", List.of("o")),
            Map.entry("high", List.of("h")),
            Map.entry("low", List.of("l")),
            Map.entry("close", List.of("c")),
            Map.entry("volume", List.of("v", "vol")),
            Map.entry("trade_count", List.of("n")),
            Map.entry("vwap", List.of("vw")));

    private static final Set<String> CODES =
            Set.of("symbol", "ticker", "sym", "secid", "seccode", "cusip", "isin", "sedol", "conditions", "tape");

    /** Whether a column of this name is text even when all its values look like numbers, as Tokyo's symbols do. */
    static boolean holdsCodes(String name) {
        return name.equals("S") || CODES.contains(fold(name));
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
        for (Map.Entry<String, String> entry : mapping.entrySet()) {
            if (entry.getKey().equalsIgnoreCase(wanted)) {
                return entry.getValue().isEmpty() ? Field.ABSENT : place("columns." + wanted, entry.getValue());
            }
        }
        List<String> others = OTHER_NAMES.getOrDefault(lower(wanted), List.of());
        Set<String> folded = others.stream()
                .filter(other -> other.length() > 1)
                .map(ColumnNames::fold)
                .collect(Collectors.toSet());
        List<Predicate<String>> claims = List.of(
                wanted::equals,
                name -> sameName(name, wanted),
                name -> others.contains(name) || folded.contains(fold(name)),
                name -> !name.equalsIgnoreCase("s") && others.contains(lower(name)));
        for (Predicate<String> claim : claims) {
            List<Integer> found = places(claim.and(name -> !mapping.containsValue(name)));
            if (found.size() > 1) {
                throw Unreadable.because("The columns "
                        + quoted(found.stream().map(names::get).toList())
                        + " could each be " + wanted
                        + ". Choose one by its name or its number from 1, as in \"columns\": {\"" + wanted + "\": \""
                        + (found.get(0) + 1) + "\"}.");
            }
            if (found.size() == 1) {
                return found.get(0);
            }
        }
        return Field.ABSENT;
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
        return Unreadable.because("There is no " + wanted + " column. " + describe() + ". Say which one it is, as in"
                + " \"columns\": {\"" + wanted + "\": \"" + (named ? "NAME" : "1") + "\"}.");
    }

    private String describe() {
        return named
                ? "The input has " + quoted(names)
                : "No header was found (see dialect.headerLine), so the columns go by number, 1 to " + names.size();
    }

    private List<Integer> places(Predicate<String> test) {
        return IntStream.range(0, names.size())
                .filter(i -> test.test(names.get(i)))
                .boxed()
                .toList();
    }

    public static String quoted(List<String> names) {
        return names.stream().limit(NAMES_SHOWN).map(TickyardException::quote).collect(joining(", "))
                + (names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "");
    }

    static boolean sameName(String one, String other) {
        return !fold(one).isEmpty() && fold(one).equals(fold(other));
    }

    private static String fold(String name) {
        return PUNCTUATION.matcher(lower(name)).replaceAll("");
    }

    private static String lower(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
