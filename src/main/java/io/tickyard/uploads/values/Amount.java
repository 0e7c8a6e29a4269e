package io.tickyard.uploads.values;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as a page shows it: with a currency sign, a percent sign, or a letter for thousands, millions or billions.
 *
 * @param number the text without those
 * @param unit the sign; empty if it has none
 * @param zeros how many the letter stands for
 */
public record Amount(String number, String unit, int zeros) {
    private static final int LONGEST = 60;
    private static final Pattern FORM = Pattern.compile(
            "(?<sign>[-+\\u2212]?)(?:(?<before>\\p{Sc})\\h?)?"
                    + "(?<number>[-+\\u2212]?[\\d.,](?:[\\d.,'\\u2019\\h]*\\d)?)\\h?(?<letter>[kKMB])?\\h?(?<after>[\\p{Sc}%])?");
    private static final Set<String> DASHES = Set.of("-", "--", "\u2013", "\u2014", "\u2212");

    /** Null if the text has no such sign or letter. Whether the rest is a number is for a {@link Notation} to say. */
    public static @Nullable Amount of(String text) {
        if (text.length() < 2 || text.length() > LONGEST || !mayHaveAffix(text)) {
            return null;
        }
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        String before = parts.group("before");
        String after = parts.group("after");
        String letter = parts.group("letter");
        if (before == null ? after == null && letter == null : after != null) {
            return null;
        }
        return new Amount(
                parts.group("sign") + parts.group("number"),
                before != null ? before : Objects.requireNonNullElse(after, ""),
                letter == null ? 0 : 3 * ("KMB".indexOf(letter.toUpperCase(Locale.ROOT)) + 1));
    }

    private static boolean mayHaveAffix(String text) {
        return !Character.isDigit(text.charAt(text.length() - 1))
                || Character.getType(text.charAt(0)) == Character.CURRENCY_SYMBOL
                || Character.getType(text.charAt(1)) == Character.CURRENCY_SYMBOL;
    }

    /** Whether the text is what stands for nothing among numbers. */
    public static boolean isDash(String text) {
        return text.length() <= 2 && DASHES.contains(text);
    }

    /** The whole amount, as Java writes it, from its {@link #number} so written. */
    public String scale(String plain) {
        return zeros == 0
                ? plain
                : new BigDecimal(plain)
                        .movePointRight(zeros)
                        .stripTrailingZeros()
                        .toPlainString();
    }
}
