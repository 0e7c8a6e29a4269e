package io.tickyard.uploads.syntax;

import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.io.Reader;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Tells a text file's syntax from how it starts. Names and media types are too often wrong to go by. */
public final class Sniffer {
    private static final Pattern MARKUP = Pattern.compile("(?i)\\s*<(?:\\?xml|!doctype|html|configuration)");
    private static final int ONE_CONTROL_CHARACTER_IN = 12;

    private Sniffer() {}

    /**
     * What a request says of a CSV file's layout. Whatever is null is looked for.
     *
     * @param headerLine 0 for a file without a header
     */
    public record GivenLayout(
            @Nullable Character delimiter,
            @Nullable Integer headerLine,
            @Nullable Integer headerRows) {}

    public static FileSyntax sniff(Reader text, GivenLayout given) throws IOException {
        char[] buffer = new char[RawRecord.LONGEST];
        int length = IOUtils.read(text, buffer);
        String start = new String(buffer, 0, length);
        long controls =
                start.chars().filter(c -> c < ' ' && !Character.isWhitespace(c)).count();
        if (controls > 1 && controls * ONE_CONTROL_CHARACTER_IN > length) {
            throw TickyardException.unreadable(
                    "The file is not text. Send CSV, JSON, JSON Lines, Parquet, Arrow or .xlsx.");
        }
        if (MARKUP.matcher(start).lookingAt()) {
            throw TickyardException.unreadable(
                    "The file is XML or HTML. Send CSV, JSON, JSON Lines, Parquet, Arrow or .xlsx as the part file.");
        }
        Optional<FileSyntax> json = JsonSyntax.of(start);
        if (json.isPresent()) {
            return json.get();
        }
        int lastEnd = Math.max(start.lastIndexOf('\n'), start.lastIndexOf('\r'));
        if (length == buffer.length && lastEnd < 0) {
            throw TickyardException.unreadable("Line 1 " + RawRecord.TOO_LONG + ".");
        }
        return CsvSniffer.sniff(length < buffer.length ? start : start.substring(0, lastEnd), given);
    }
}
