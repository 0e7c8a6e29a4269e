package io.tickyard.alpaca.json;

import static java.nio.charset.StandardCharsets.US_ASCII;

/**
 * Reads the plainest JSON straight from bytes: no white space, escapes, signs or exponents. Each method consumes one
 * token or throws {@link #UNUSUAL}.
 */
public final class FastJson {
    /** Shared and without a stack trace, because it is a signal rather than an error. */
    @SuppressWarnings("StaticAssignmentOfThrowable")
    public static final Unusual UNUSUAL = new Unusual();

    static final int LONGEST_KEY = 3;

    private static final int LONGEST_TIME = 40;
    private static final int MOST_DIGITS = 19;

    /** Up to here both a number's digits and its power of ten are exact doubles, so one division rounds rightly. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private final byte[] bytes;
    private final int length;
    private final Rfc3339 times = new Rfc3339();
    private final char[] timeText = new char[LONGEST_TIME];
    private int at;

    public static final class Unusual extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Unusual() {
            super(null, null, false, false);
        }
    }

    /** The array must be longer than {@code length}: a zero put there ends every loop, with no further check. */
    public FastJson(byte[] bytes, int length) {
        this.bytes = bytes;
        this.length = length;
        bytes[length] = 0;
    }

    public static void require(boolean usual) {
        if (!usual) {
            throw UNUSUAL;
        }
    }

    public boolean isAt(char token) {
        return bytes[at] == token;
    }

    public boolean skip(char token) {
        if (!isAt(token)) {
            return false;
        }
        at++;
        return true;
    }

    public void expect(char token) {
        require(skip(token));
    }

    public void expectEnd() {
        skip('\n');
        require(at == length);
    }

    public boolean skipNull() {
        if (!skip('n')) {
            return false;
        }
        require(skip('u') && skip('l') && skip('l'));
        return true;
    }

    /** A field's name and its colon, with a byte of the result for each letter. */
    int shortKey() {
        if (at + 3 < length
                && bytes[at] == '"'
                && isPlain(bytes[at + 1])
                && bytes[at + 2] == '"'
                && bytes[at + 3] == ':') {
            at += 4;
            return bytes[at - 3];
        }
        expect('"');
        int start = at;
        int packed = 0;
        while (isPlain(bytes[at])) {
            packed = (packed << Byte.SIZE) | bytes[at++];
        }
        require(at - start <= LONGEST_KEY && skip('"') && skip(':'));
        return packed;
    }

    public String string() {
        int start = passString();
        return new String(bytes, start, at - 1 - start, US_ASCII);
    }

    /** Adds a string to {@code texts}, and returns its place. */
    public long text(TextPool texts) {
        int start = passString();
        return texts.add(bytes, start, at - 1 - start);
    }

    /** The same for a list of strings, which it joins with commas. */
    public long list(TextPool texts) {
        int start = texts.end();
        expect('[');
        if (!skip(']')) {
            text(texts);
            while (skip(',')) {
                texts.addComma();
                text(texts);
            }
            expect(']');
        }
        return texts.placeSince(start);
    }

    /** Returns where its text begins. */
    private int passString() {
        expect('"');
        int start = at;
        int end = start;
        while (isPlain(bytes[end])) {
            end++;
        }
        require(bytes[end] == '"');
        at = end + 1;
        return start;
    }

    /** Nanoseconds since the epoch. */
    public long time() {
        expect('"');
        int start = at;
        int most = Math.min(LONGEST_TIME, length - start);
        int count = 0;
        // No time has an escape or any other unusual byte, so the parser refuses those.
        for (; count < most && bytes[start + count] != '"'; count++) {
            timeText[count] = (char) bytes[start + count];
        }
        at = start + count;
        expect('"');
        long nanos = times.parse(timeText, 0, count);
        require(nanos != Rfc3339.INVALID);
        return nanos;
    }

    public long whole() {
        int start = at;
        return checked(digits(0), start);
    }

    /** The same, or -1 with nothing consumed if the number has a decimal point. */
    long wholeUnlessFraction() {
        int start = at;
        long value = digits(0);
        if (isAt('.')) {
            at = start;
            return -1;
        }
        return checked(value, start);
    }

    private long checked(long value, int start) {
        // Nineteen digits cannot pass 2^64, so if they overflow at all the value turns negative.
        require(at - start <= MOST_DIGITS && value >= 0 && hasNoLeadingZero(start));
        return value;
    }

    public double decimal() {
        int start = at;
        long digits = digits(0);
        require(hasNoLeadingZero(start));
        int point = at;
        int places = 0;
        if (skip('.')) {
            digits = digits(digits);
            places = at - point - 1;
        }
        int count = point - start + places;
        if (count <= EXACT_DIGITS) {
            return digits / POWERS_OF_TEN[places];
        }
        require(count <= 2 * MOST_DIGITS);
        return Double.parseDouble(new String(bytes, start, at - start, US_ASCII));
    }

    /** One or more digits, appended to those of {@code value}. */
    private long digits(long value) {
        int next = at;
        long result = value;
        for (int digit = bytes[next] - '0'; digit >= 0 && digit <= 9; digit = bytes[++next] - '0') {
            result = result * 10 + digit;
        }
        require(next > at);
        at = next;
        return result;
    }

    private boolean hasNoLeadingZero(int start) {
        return bytes[start] != '0' || at - start == 1;
    }

    /** Printable ASCII that stands for itself in a string. Other bytes are negative or below the space. */
    private static boolean isPlain(byte letter) {
        return letter >= ' ' && letter != '"' && letter != '\\';
    }
}
