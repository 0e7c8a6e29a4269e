package io.tickyard.uploads.values;

import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a column writes its numbers. Thousands may be set apart by the other mark, a space or an apostrophe. */
public enum Notation {
    POINT('.', ','),
    COMMA(',', '.'),
    /** Nothing in the file tells. A point is then a decimal mark, and {@code 1,234} is refused. */
    UNKNOWN('.', ',');

    private static final int LONGEST = 400;
    private static final char MINUS_SIGN = '\u2212';
    private static final Pattern ONE_COMMA_GROUP = Pattern.compile("[-+\\u2212]?[1-9]\\d{0,2},\\d{3}");
    private static final Pattern SPREADSHEET_EXPONENT = Pattern.compile("-?[1-9](?:[.,](\\d{1,14}))?E\\+(\\d{2})");

    /** Spreadsheets show whole numbers of twelve digits and more with an exponent, and save what they show. */
    private static final int FIRST_DAMAGED_EXPONENT = 11;

    private final char mark;
    private final Pattern form;

    Notation(char mark, char group) {
        this.mark = mark;
        this.form = Pattern.compile("(?<sign>[-+\\u2212])?"
                + "(?<whole>\\d*|[1-9]\\d{0,2}(?<gap>[" + group + " '\\u00A0\\u202F\\u2019])\\d{3}(?:\\k<gap>\\d{3})*)"
                + "(?:[" + mark + "](?<fraction>\\d*))?(?<exponent>[eE][-+]?\\d{1,3})?");
    }

    /** The only notation in which the text is a number with a decimal mark, or else {@link #UNKNOWN}. */
    public static Notation shownBy(String written) {
        Amount amount = Amount.of(written);
        String text = amount == null ? written : amount.number();
        boolean point = text.indexOf('.') >= 0;
        boolean comma = text.indexOf(',') >= 0;
        if (!point && !comma) {
            return UNKNOWN;
        }
        boolean asPoint = POINT.plain(text) != null;
        if (asPoint == (COMMA.plain(text) != null)) {
            return UNKNOWN;
        }
        return asPoint ? (point ? POINT : UNKNOWN) : (comma ? COMMA : UNKNOWN);
    }

    /** Whether this is what a spreadsheet leaves of a long whole number, such as {@code 2.01111E+16}. */
    public static boolean isDamaged(String text) {
        if (text.indexOf('E') < 0) {
            return false;
        }
        Matcher form = SPREADSHEET_EXPONENT.matcher(text);
        if (!form.matches()) {
            return false;
        }
        int exponent = Integer.parseInt(form.group(2));
        int shown = form.group(1) == null ? 0 : form.group(1).length();
        return exponent >= FIRST_DAMAGED_EXPONENT && shown < exponent;
    }

    public static void refuseIfDamaged(String text) throws BadValue {
        if (isDamaged(text)) {
            throw new BadValue("was rounded by a spreadsheet, and its last digits are lost; use the original file, or"
                    + " open it with this column as text");
        }
    }

    /** The number as Java writes it, or null if the text is none. */
    public @Nullable String plain(String text) {
        if (text.length() > LONGEST) {
            return null;
        }
        if (isSimple(text)) {
            return text.replace(mark, '.');
        }
        Matcher parts = form.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        String whole = parts.group("whole").replaceAll("\\D", "");
        String fraction = parts.group("fraction");
        if (whole.isEmpty() && (fraction == null || fraction.isEmpty())) {
            return null;
        }
        return (text.charAt(0) == '-' || text.charAt(0) == MINUS_SIGN ? "-" : "")
                + whole
                + (fraction == null ? "" : "." + fraction)
                + Objects.requireNonNullElse(parts.group("exponent"), "");
    }

    /** The same of a number that may be an {@link Amount}. */
    public @Nullable String amount(String text) {
        Amount amount = Amount.of(text);
        String plain = plain(amount == null ? text : amount.number());
        return amount == null || plain == null ? plain : amount.scale(plain);
    }

    /** Whether the text is a number or an {@link Amount} in any notation. */
    public static boolean isNumber(String text) {
        return POINT.amount(text) != null || COMMA.amount(text) != null;
    }

    /** Digits with at most one mark between them, which is nearly every number. */
    private boolean isSimple(String text) {
        int first = text.startsWith("-") ? 1 : 0;
        boolean marked = false;
        for (int i = first; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == mark && !marked && i > first) {
                marked = true;
            } else if (c < '0' || c > '9') {
                return false;
            }
        }
        return text.length() > first;
    }

    public double toDouble(String text) throws BadValue {
        Double special = notFinite(text);
        if (special != null) {
            return special;
        }
        double value = NumberInput.parseDouble(require(text), true);
        if (Double.isInfinite(value)) {
            throw new BadValue("is too large");
        }
        return value;
    }

    /** NaN or an infinity, as Java, Python and R write them; null for any other text. */
    public static @Nullable Double notFinite(String text) {
        return switch (text) {
            case "NaN", "nan" -> Double.NaN;
            case "Infinity", "Inf", "inf" -> Double.POSITIVE_INFINITY;
            case "-Infinity", "-Inf", "-inf" -> Double.NEGATIVE_INFINITY;
            default -> null;
        };
    }

    public BigDecimal toDecimal(String text) throws BadValue {
        refuseIfDamaged(text);
        return new BigDecimal(require(text));
    }

    public long toLong(String text) throws BadValue {
        BigDecimal value = toDecimal(text);
        try {
            return value.longValueExact();
        } catch (ArithmeticException e) {
            throw new BadValue(value.stripTrailingZeros().scale() > 0 ? "is not a whole number" : "is too large");
        }
    }

    private String require(String written) throws BadValue {
        Amount amount = Amount.of(written);
        String text = amount == null ? written : amount.number();
        if (this == UNKNOWN
                && text.indexOf(',') >= 0
                && ONE_COMMA_GROUP.matcher(text).matches()) {
            throw BadValue.ambiguous("may have a decimal comma or a thousands comma, and nothing else in the file"
                    + " tells; set dialect.decimalMark to \",\" or \".\"");
        }
        String plain = plain(text);
        if (plain != null) {
            return amount == null ? plain : amount.scale(plain);
        }
        if (text.startsWith("#")) {
            throw new BadValue("is a spreadsheet's error, not a number");
        }
        throw new BadValue(
                shownBy(text) == UNKNOWN
                        ? "is not a number"
                        : "has another decimal mark than the rest of the column; see dialect.decimalMark");
    }
}
