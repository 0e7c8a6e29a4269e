package io.tickyard.uploads.syntax;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbered lines with any mix of line ends, in bounded memory, and takes back those read too far. */
final class Lines {
    private static final Pattern CODE_FENCE = Pattern.compile("```[a-z]{0,10}\\s*");
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final String END_OF_FILE_MARK = "\u001A";

    private final Reader in;
    private final char[] buffer = new char[64 * 1024];
    private final Deque<TextLine> returned = new ArrayDeque<>();
    private int at;
    private int filled;
    private long number;

    /** An overlong line is cut, but stays longer than a record may be. */
    record TextLine(long number, String text, String end) {
        /** Whether it holds no data: only white space, or the fence of a code block that was copied along. */
        boolean isFiller() {
            return text.isBlank()
                    || text.equals(END_OF_FILE_MARK)
                    || (text.charAt(0) == '`' && CODE_FENCE.matcher(text).matches());
        }

        /** Files that were joined end to end each bring their own byte-order mark. */
        String content() {
            return text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
        }
    }

    Lines(Reader in) {
        this.in = in;
    }

    @Nullable
    TextLine next() throws IOException {
        if (!returned.isEmpty()) {
            return returned.removeFirst();
        }
        StringBuilder earlier = null;
        while (fill()) {
            int from = at;
            while (at < filled && buffer[at] != '\n' && buffer[at] != '\r') {
                at++;
            }
            if (at < filled && earlier == null) {
                return new TextLine(++number, new String(buffer, from, at - from), takeEnd());
            }
            earlier = earlier == null ? new StringBuilder() : earlier;
            if (earlier.length() <= RawRecord.LONGEST) {
                earlier.append(buffer, from, at - from);
            }
            if (at < filled) {
                return new TextLine(++number, earlier.toString(), takeEnd());
            }
        }
        return earlier == null ? null : new TextLine(++number, earlier.toString(), "");
    }

    /** These come next again, in their order. */
    void giveBack(List<TextLine> lines) {
        for (int i = lines.size() - 1; i >= 0; i--) {
            returned.addFirst(lines.get(i));
        }
    }

    private String takeEnd() throws IOException {
        if (buffer[at++] == '\n') {
            return "\n";
        }
        if (fill() && buffer[at] == '\n') {
            at++;
            return "\r\n";
        }
        return "\r";
    }

    private boolean fill() throws IOException {
        if (at == filled) {
            at = 0;
            filled = Math.max(0, in.read(buffer));
        }
        return at < filled;
    }
}
