package io.tickyard.market;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a list given as one string: {@code a, b}, {@code ["a","b"]}, {@code ['a', 'b']}, or one item a line. */
public final class TextLists {
    private static final Pattern SEPARATORS = Pattern.compile("[,;\\t\\r\\n]");
    private static final Pattern BRACKETS_AND_QUOTES = Pattern.compile("[\\[\\](){}'\"‘’“”\\uFEFF]");
    private static final Pattern SPACES = Pattern.compile("\\h+");

    private TextLists() {}

    public static List<String> split(String text) {
        return SEPARATORS
                .splitAsStream(BRACKETS_AND_QUOTES.matcher(text).replaceAll(""))
                .map(item -> SPACES.matcher(item).replaceAll(" ").strip())
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** The different items of a request's list, each entry of which may be a list again, or null. */
    public static List<String> splitAll(@Nullable List<String> texts) {
        return texts == null
                ? List.of()
                : texts.stream()
                        .filter(Objects::nonNull)
                        .flatMap(text -> split(text).stream())
                        .distinct()
                        .toList();
    }

    /** A list that may be absent or have nulls, as one text with commas. */
    public static String joined(@Nullable List<String> items) {
        return Stream.ofNullable(items)
                .flatMap(List::stream)
                .filter(Objects::nonNull)
                .collect(Collectors.joining(","));
    }
}
