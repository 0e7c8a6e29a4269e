package io.tickyard.market;

import java.util.List;
import java.util.regex.Pattern;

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
}
