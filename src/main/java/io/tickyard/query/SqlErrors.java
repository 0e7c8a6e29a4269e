package io.tickyard.query;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import scala.Option;

/** Turns what Spark throws at a query into the caller's terms. */
final class SqlErrors {
    private static final int LONGEST_MESSAGE = 1000;

    /** The SQLSTATE classes that are the query's fault: unsupported, cardinality, data, syntax, and its own limits. */
    private static final Set<String> OF_THE_QUERY = Set.of("0A", "21", "22", "42", "54");

    private SqlErrors() {}

    static TickyardException of(AnalysisException mistake) {
        return at(mistake.line(), mistake.startPosition(), mistake.message());
    }

    /** Spark counts lines from 1, and columns from 0. */
    static TickyardException at(Option<Object> line, Option<Object> column, String message) {
        String position = line.isDefined() && column.isDefined()
                ? "Line " + line.get() + ", position " + ((Integer) column.get() + 1) + ": "
                : "";
        return new TickyardException(ErrorCode.INVALID_SQL, position + shortened(message));
    }

    /** The fault of the query behind a failure, such as a division by zero; empty if it is not the query's. */
    static Optional<TickyardException> behind(Throwable failure, ErrorCode code) {
        for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
            if (cause instanceof OutOfMemoryError) {
                return Optional.of(new TickyardException(
                        code, "The query ran out of memory. Have it build smaller values, or give Spark more."));
            }
            String state = cause instanceof SparkThrowable known ? known.getSqlState() : null;
            if (state != null && OF_THE_QUERY.contains(state.substring(0, 2))) {
                return Optional.of(new TickyardException(code, shortened(String.valueOf(cause.getMessage()))));
            }
        }
        return Optional.empty();
    }

    private static String shortened(String message) {
        return StringUtils.abbreviate(message.strip(), "…", LONGEST_MESSAGE);
    }
}
