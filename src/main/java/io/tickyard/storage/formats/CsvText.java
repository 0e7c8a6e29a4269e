package io.tickyard.storage.formats;

import java.util.regex.Pattern;

/**
 * Text as a field of RFC 4180 CSV. Text that is empty or has a space at either end is quoted. Text that a
 * spreadsheet would run gets an apostrophe in front.
 */
final class CsvText {
    /** What starts a formula, in half and full width. */
    private static final String FORMULA_STARTS = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";

    /** Text that starts so but names no function and no cell: a number, a lone sign, Alpaca's conditions. */
    private static final Pattern HARMLESS =
            Pattern.compile("[-+](?:\\d*+[.,]?\\d++(?:[eE][-+]?\\d++)?%?)?|@(?:,[^,]){0,32}");

    private CsvText() {}

    static String escape(String value) {
        String text = wouldRun(value) ? "'" + value : value;
        boolean quoted = text.isEmpty() || text.charAt(0) <= ' ' || text.charAt(text.length() - 1) <= ' ';
        for (int i = 0; i < text.length() && !quoted; i++) {
            char c = text.charAt(i);
            // Spreadsheets in much of the world split at semicolons or tabs, and would run what follows one.
            quoted = c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t';
        }
        return quoted ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    private static boolean wouldRun(String text) {
        String bare = text.trim();
        return !bare.isEmpty()
                && FORMULA_STARTS.indexOf(bare.charAt(0)) >= 0
                && !HARMLESS.matcher(bare).matches();
    }
}
