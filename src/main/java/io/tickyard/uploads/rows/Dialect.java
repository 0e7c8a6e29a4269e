package io.tickyard.uploads.rows;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.market.Times;
import io.tickyard.market.Width;
import io.tickyard.uploads.syntax.Csv;
import io.tickyard.uploads.syntax.Sniffer;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.TimePattern;
import io.tickyard.uploads.values.TimeReader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * How a text file is written. Whatever is left out is found from the file.
 *
 * @param headerLine the line of the column names, from 1; 0 if there are none
 * @param date the date of times that have none
 * @param sinceMidnight the unit of times that are counted from midnight
 * @param lastYear the latest year that two digits can mean
 * @param priceScale what prices are divided by
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Dialect(
        @Nullable String encoding,
        @Nullable String delimiter,
        @Nullable String decimalMark,
        @Nullable Integer headerLine,
        @Nullable Integer headerRows,
        @Nullable List<String> nullValues,
        @Nullable String date,
        @Nullable String sinceMidnight,
        @Nullable Integer lastYear,
        @Nullable Long priceScale,
        @Nullable Boolean signedSizes,
        @Nullable String epochUnit,
        @Nullable String stampedAt,
        @Nullable String barWidth,
        @Nullable String sheet)
        implements Serializable {

    public static final Dialect DETECT =
            new Dialect(null, null, null, null, null, null, null, null, null, null, null, null, null, null, null);

    private static final long LARGEST_SCALE = 1_000_000_000_000_000_000L;
    private static final Map<String, TimeUnit> UNITS = Map.of(
            "s",
            TimeUnit.SECONDS,
            "ms",
            TimeUnit.MILLISECONDS,
            "us",
            TimeUnit.MICROSECONDS,
            "ns",
            TimeUnit.NANOSECONDS);

    void check() {
        charset();
        delimiterCharacter();
        notation();
        stampsEnds();
        width();
        if (headerLine != null && headerLine < 0) {
            throw TickyardException.invalid("dialect.headerLine", headerLine, "use a line from 1, or 0 for no header");
        }
        requireWithin("headerRows", headerRows, 1, 100);
        requireWithin("lastYear", lastYear, 1800, 2249);
        requireWithin("priceScale", priceScale, 1, LARGEST_SCALE);
    }

    private static void requireWithin(String field, @Nullable Number value, long least, long most) {
        if (value != null && (value.longValue() < least || value.longValue() > most)) {
            throw TickyardException.invalid("dialect." + field, value, "use " + least + " to " + most);
        }
    }

    /** The same, with what a file has shown. */
    public Dialect found(String charset, @Nullable Csv csv, Notation numbers) {
        return new Dialect(
                charset,
                csv == null ? null : String.valueOf(csv.delimiter()),
                numbers == Notation.UNKNOWN ? null : numbers == Notation.COMMA ? "," : ".",
                csv == null ? null : Integer.valueOf((int) csv.headerLine()),
                csv == null || !csv.hasHeader() ? null : Integer.valueOf(csv.headerRows()),
                nullValues,
                date,
                sinceMidnight,
                lastYear,
                priceScale,
                signedSizes,
                epochUnit,
                stampedAt,
                barWidth,
                sheet);
    }

    /** Whether it says something that only prices and sizes can follow. */
    @JsonIgnore
    public boolean isOfTradesOrBars() {
        return priceScale != null || signedSizes != null || stampedAt != null || barWidth != null;
    }

    public boolean stampsEnds() {
        return stampedAt != null
                && Choices.parse("dialect.stampedAt", stampedAt, List.of("start", "end"))
                        .equals("end");
    }

    public Optional<Width> width() {
        return Optional.ofNullable(barWidth).map(text -> Width.parse("dialect.barWidth", text));
    }

    public Sniffer.GivenLayout layout() {
        return new Sniffer.GivenLayout(delimiterCharacter(), headerLine, headerRows);
    }

    /** @param shown the unit that a column's counts since 1970 have shown */
    TimeReader.Hints times(@Nullable TimePattern dates, @Nullable TimePattern timestamps, @Nullable TimeUnit shown) {
        return new TimeReader.Hints(
                dates,
                timestamps,
                lastYear == null ? Year.now(ZoneOffset.MAX).getValue() : lastYear,
                date == null ? null : Times.date("dialect.date", date),
                sinceMidnight == null ? null : unit("sinceMidnight", sinceMidnight),
                epochUnit == null ? shown : unit("epochUnit", epochUnit));
    }

    private static TimeUnit unit(String field, String name) {
        return Objects.requireNonNull(
                UNITS.get(Choices.parse("dialect." + field, name, List.of("s", "ms", "us", "ns"))));
    }

    @Nullable
    public Charset charset() {
        if (encoding == null) {
            return null;
        }
        try {
            return Charset.forName(encoding.strip());
        } catch (IllegalArgumentException e) {
            throw TickyardException.invalid("dialect.encoding", encoding, "use a name such as UTF-8 or windows-1251");
        }
    }

    @Nullable
    Character delimiterCharacter() {
        if (delimiter == null) {
            return null;
        }
        if (delimiter.equalsIgnoreCase("tab") || delimiter.equals("\\t")) {
            return '\t';
        }
        if (delimiter.length() != 1 || "\"\r\n".contains(delimiter)) {
            throw TickyardException.invalid("dialect.delimiter", delimiter, "use one character other than \", or tab");
        }
        return delimiter.charAt(0);
    }

    public Notation notation() {
        if (decimalMark == null) {
            return Notation.UNKNOWN;
        }
        return switch (decimalMark) {
            case "." -> Notation.POINT;
            case "," -> Notation.COMMA;
            default -> throw TickyardException.invalid("dialect.decimalMark", decimalMark, "use \".\" or \",\"");
        };
    }

    public Set<String> nulls() {
        return nullValues == null ? Set.of() : new HashSet<>(nullValues);
    }
}
