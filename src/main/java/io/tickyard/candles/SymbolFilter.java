package io.tickyard.candles;

import com.google.re2j.PatternSyntaxException;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.TextLists;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which symbols count. The pattern runs on RE2, whose time is linear in the text: with a backtracking matcher, a short
 * pattern can hold a core for years.
 *
 * @param symbols none means all
 */
record SymbolFilter(List<String> symbols, @Nullable String pattern) implements Serializable {
    private static final int LARGEST_PATTERN = 50_000;
    private static final Pattern REPEAT = Pattern.compile("([)}*+?]|\\\\E)?\\{(\\d{1,9})(?:,(\\d{0,9}))?(?=})");

    private static final Pattern IGNORES_CASE = Pattern.compile("\\(\\?[a-zA-Z-]*i");

    /** RE2/J 1.8 never finishes folding the case of some letters from U+1C80 on, nor of a range that holds them. */
    private static final Pattern UNFOLDABLE = Pattern.compile("[^\\x00-\\u1C7F]|\\\\x\\{|\\\\[pP]");

    static SymbolFilter parse(@Nullable List<String> symbols, @Nullable NamedSetting pattern) {
        if (pattern != null) {
            check(pattern);
        }
        return new SymbolFilter(TextLists.splitAll(symbols), pattern == null ? null : pattern.text());
    }

    private static void check(NamedSetting pattern) {
        if (writtenOut(pattern.text()) > LARGEST_PATTERN) {
            throw pattern.invalid("with its repeats written out, it is over " + LARGEST_PATTERN + " characters");
        }
        if (IGNORES_CASE.matcher(pattern.text()).find()
                && UNFOLDABLE.matcher(pattern.text()).find()) {
            throw pattern.invalid("(?i) works with letters as typed, up to U+1C7F, and not with \\x{…} or \\p");
        }
        try {
            boolean unused = com.google.re2j.Pattern.matches(pattern.text(), "A");
        } catch (PatternSyntaxException e) {
            throw pattern.invalid(e.getDescription() + " at " + TickyardException.quote(e.getPattern())
                    + ". Use RE2's syntax, as in SV.*|GDH1; it has no lookaround and no backreferences");
        } catch (StackOverflowError e) {
            throw pattern.invalid("it is nested too deeply");
        }
    }

    /** An upper bound on the size of the compiled pattern. Only repeats of a group or of a repeat can multiply. */
    private static double writtenOut(String pattern) {
        double nested = 1;
        double flat = 1;
        Matcher repeat = REPEAT.matcher(pattern);
        while (repeat.find()) {
            String most = repeat.group(3) == null || repeat.group(3).isEmpty() ? repeat.group(2) : repeat.group(3);
            int times = Math.max(1, Integer.parseInt(most));
            nested *= repeat.group(1) == null ? 1 : times;
            flat = Math.max(flat, repeat.group(1) == null ? times : 1);
        }
        return pattern.length() * nested * flat;
    }

    /** The list ignores case, and the pattern does not. */
    Predicate<String> compile() {
        Set<String> listed =
                symbols.stream().map(symbol -> symbol.toUpperCase(Locale.ROOT)).collect(Collectors.toSet());
        com.google.re2j.Pattern compiled = pattern == null ? null : com.google.re2j.Pattern.compile(pattern);
        return symbol -> (listed.isEmpty() || listed.contains(symbol.toUpperCase(Locale.ROOT)))
                && (compiled == null || matches(compiled, symbol));
    }

    /** Spark takes a stack overflow in a task for the end of its process. */
    private static boolean matches(com.google.re2j.Pattern pattern, String symbol) {
        try {
            return pattern.matches(symbol);
        } catch (StackOverflowError e) {
            throw TickyardException.invalid("symbolPattern", pattern, "it has too many optional parts in a row");
        }
    }
}
