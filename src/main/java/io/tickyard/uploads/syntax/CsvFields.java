package io.tickyard.uploads.syntax;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * RFC 4180 fields, with spaces allowed around them. It is not left to a CSV library because those do not give a
 * record's own text and line, nor go on at the next line after a quote that never closes.
 */
record CsvFields(char delimiter) implements Serializable {
    /** A quote that is still open after this many lines is taken for a stray one. */
    static final int MOST_LINES = 1000;

    /** Stands for an unquoted field of nothing but spaces. */
    static final String SPACES = TextDecoder.UNDECODABLE + " ";

    enum RecordEnd {
        WHOLE,
        IN_QUOTES,
        TEXT_AFTER_QUOTES
    }

    /** The next record, which goes on over line ends within quotes. Null at the end. */
    @Nullable
    RawRecord nextRecord(Lines lines) throws IOException {
        Lines.TextLine first = lines.next();
        while (first != null && first.isFiller()) {
            first = lines.next();
        }
        if (first == null) {
            return null;
        }
        String text = first.content();
        boolean open = text.indexOf('"') >= 0 && split(text, null) == RecordEnd.IN_QUOTES;
        return RawRecord.of(first.number(), open ? carryOn(first, lines) : text);
    }

    /** The whole of a record whose first line ends within quotes; just that line if they never close properly. */
    private String carryOn(Lines.TextLine first, Lines lines) throws IOException {
        StringBuilder text = new StringBuilder(first.content()).append(first.end());
        List<Lines.TextLine> taken = new ArrayList<>();
        RecordEnd ending = RecordEnd.IN_QUOTES;
        while (ending == RecordEnd.IN_QUOTES && taken.size() < MOST_LINES && text.length() <= RawRecord.LONGEST) {
            Lines.TextLine line = lines.next();
            if (line == null) {
                break;
            }
            taken.add(line);
            ending = split('"' + line.text(), null);
            text.append(line.text()).append(ending == RecordEnd.WHOLE ? "" : line.end());
        }
        if (ending == RecordEnd.WHOLE) {
            return text.toString();
        }
        lines.giveBack(taken);
        return first.content();
    }

    /** Adds the fields to {@code into}, if given. An unquoted one is trimmed, and null if it is empty. */
    RecordEnd split(String text, @Nullable List<@Nullable String> into) {
        for (int at = 0; ; at++) {
            int start = skipSpaces(text, at);
            if (start < text.length() && text.charAt(start) == '"') {
                int close = closingQuote(text, start + 1);
                if (close < 0) {
                    return RecordEnd.IN_QUOTES;
                }
                at = skipSpaces(text, close + 1);
                if (at < text.length() && text.charAt(at) != delimiter) {
                    return RecordEnd.TEXT_AFTER_QUOTES;
                }
                if (into != null) {
                    into.add(text.substring(start + 1, close).replace("\"\"", "\""));
                }
            } else {
                int found = text.indexOf(delimiter, start);
                int end = found < 0 ? text.length() : found;
                if (into != null) {
                    into.add(bare(text, at, start, end));
                }
                at = end;
            }
            if (at == text.length()) {
                return RecordEnd.WHOLE;
            }
        }
    }

    /** The fields without any white space around them, and with the empty text for those that are missing. */
    List<String> labels(String text) {
        List<@Nullable String> fields = new ArrayList<>();
        split(text, fields);
        return fields.stream()
                .map(field -> field == null || field.equals(SPACES) ? "" : field.strip())
                .toList();
    }

    /** Whether the record is only delimiters, as a spreadsheet writes an empty row. */
    boolean isEmptyRow(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c != delimiter && c != '"' && !isSpace(c)) {
                return false;
            }
        }
        return labels(text).stream().allMatch(String::isEmpty);
    }

    private @Nullable String bare(String text, int from, int start, int end) {
        if (start == end) {
            return from == end ? null : SPACES;
        }
        int last = end;
        while (isSpace(text.charAt(last - 1))) {
            last--;
        }
        return text.substring(start, last);
    }

    private static int closingQuote(String text, int from) {
        int quote = text.indexOf('"', from);
        while (quote >= 0 && text.startsWith("\"", quote + 1)) {
            quote = text.indexOf('"', quote + 2);
        }
        return quote;
    }

    private int skipSpaces(String text, int from) {
        int at = from;
        while (at < text.length() && isSpace(text.charAt(at))) {
            at++;
        }
        return at;
    }

    private boolean isSpace(char c) {
        return (c == ' ' || c == '\t' || c == '\u00A0') && c != delimiter;
    }
}
