package io.tickyard.uploads;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.errors.TickyardException;
import io.tickyard.uploads.values.Notation;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a text file is written. Whatever is left out is found from the file. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "How a text file is written. Whatever is left out is found from the file")
public record Dialect(
        @Schema(description = "Such as UTF-8, windows-1250 or GBK. A byte-order mark overrides it") @Nullable
        String encoding,

        @Schema(description = "One character, or tab") @Nullable
        String delimiter,

        @Schema(allowableValues = {".", ","}) @Nullable String decimalMark,

        @Schema(description = "The line of the column names, from 1; 0 if there are none") @Nullable
        Integer headerLine,

        @Schema(description = "Values that mean null, besides the empty field") @Nullable
        List<String> nullValues)
        implements Serializable {

    static final Dialect DETECT = new Dialect(null, null, null, null, null);

    void check() {
        charset();
        delimiterCharacter();
        notation();
        if (headerLine != null && headerLine < 0) {
            throw TickyardException.invalid("dialect.headerLine", headerLine, "use a line from 1, or 0 for no header");
        }
    }

    @Nullable
    Charset charset() {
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

    Notation notation() {
        if (decimalMark == null) {
            return Notation.UNKNOWN;
        }
        return switch (decimalMark) {
            case "." -> Notation.POINT;
            case "," -> Notation.COMMA;
            default -> throw TickyardException.invalid("dialect.decimalMark", decimalMark, "use \".\" or \",\"");
        };
    }

    Set<String> nulls() {
        return nullValues == null ? Set.of() : new HashSet<>(nullValues);
    }
}
