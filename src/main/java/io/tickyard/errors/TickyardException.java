package io.tickyard.errors;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A failure with a stable code and a message that is fit to show to the caller. */
public class TickyardException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int LONGEST_ECHO = 80;
    private static final int DEEPEST_CAUSE = 32;

    private final ErrorCode code;

    public TickyardException(ErrorCode code, String message) {
        this(code, message, null);
    }

    public TickyardException(ErrorCode code, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.code = code;
    }

    /** Bad input, reported as {@code field "value": remedy}. */
    public static TickyardException invalid(String field, Object value, String remedy) {
        return invalid(field + " " + quote(value) + ": " + remedy);
    }

    public static TickyardException invalid(String message) {
        return new TickyardException(ErrorCode.INVALID_REQUEST, message);
    }

    /** For a file that cannot be read as a whole. */
    public static TickyardException unreadable(String message) {
        return new TickyardException(ErrorCode.UNREADABLE_FILE, message);
    }

    /** Someone's text in quotes, on one line and short enough for a message. */
    public static String quote(Object value) {
        String text = value.toString();
        String shown = text.length() > LONGEST_ECHO ? text.substring(0, LONGEST_ECHO) + "…" : text;
        return '"' + shown.replaceAll("\\p{Cntrl}", " ") + '"';
    }

    /** The coded failure behind {@code thrown}, however deeply Spark or a library has wrapped it. */
    public static TickyardException from(Throwable thrown) {
        Throwable cause = thrown;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++, cause = cause.getCause()) {
            if (cause instanceof TickyardException coded) {
                return coded;
            }
            if ((cause instanceof IOException || cause instanceof SQLException) && meansFullDisk(cause)) {
                return new TickyardException(
                        ErrorCode.STORAGE_FULL,
                        "The disk is full. Free some space, as by deleting a job or a table, then try again. A job that is retried keeps the work already done.",
                        thrown);
            }
        }
        return new TickyardException(
                ErrorCode.INTERNAL_ERROR, "Tickyard failed unexpectedly. The service's log has the cause.", thrown);
    }

    private static boolean meansFullDisk(Throwable failure) {
        String message = String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT);
        return message.contains("no space left")
                || message.contains("not enough space")
                || message.contains("disk is full")
                || message.contains("quota exceeded");
    }

    public ErrorCode code() {
        return code;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
