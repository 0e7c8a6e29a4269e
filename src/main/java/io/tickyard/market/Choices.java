package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Matches what someone typed against a fixed set of names, whatever its case and punctuation. */
public final class Choices {
    private static final int LONGEST_NAME = 64;

    private Choices() {}

    public static String parse(String field, String text, List<String> choices) {
        return parse(field, text, choices, Function.identity());
    }

    public static <T> T parse(String field, String text, List<T> choices, Function<T, String> name) {
        String folded = fold(text);
        return choices.stream()
                .filter(choice -> fold(name.apply(choice)).equals(folded))
                .findFirst()
                .orElseThrow(() -> TickyardException.invalid(
                        field, text, remedy(text, choices.stream().map(name).toList())));
    }

    /** The error for a name that does not exist, such as {@code unknown("field", "symbol", fields)}. */
    public static TickyardException unknown(String what, String name, Collection<String> known) {
        return TickyardException.invalid("unknown " + what, name, known.isEmpty() ? "remove it" : remedy(name, known));
    }

    /** The form in which two spellings of a name are equal: lower case, without separators. */
    public static String fold(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[\\s_-]", "");
    }

    private static String remedy(String text, Collection<String> known) {
        return nearest(text, known)
                        .map(name -> "did you mean \"" + name + "\"? Use")
                        .orElse("use")
                + " one of "
                + String.join(", ", known);
    }

    private static Optional<String> nearest(String text, Collection<String> known) {
        String folded = fold(text);
        if (folded.isEmpty() || folded.length() > LONGEST_NAME) {
            return Optional.empty();
        }
        Function<String, Integer> distance =
                name -> LevenshteinDistance.getDefaultInstance().apply(folded, fold(name));
        return known.stream()
                .filter(name -> distance.apply(name) <= Math.max(2, folded.length() / 3)
                        || folded.startsWith(fold(name))
                        || fold(name).startsWith(folded))
                .min(Comparator.comparing(distance));
    }
}
