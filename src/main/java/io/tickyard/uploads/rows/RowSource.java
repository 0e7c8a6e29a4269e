package io.tickyard.uploads.rows;

import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Ranges;
import io.tickyard.storage.formats.Batches;
import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** Rows to be read: an uploaded file, an earlier job's result or a table. */
public interface RowSource {
    /** The range of times, in which nanoseconds since 1970 fit a long with room for a candle on either side. */
    Instant EARLIEST = Instant.parse("1700-01-01T00:00:00Z");

    Instant LATEST = Instant.parse("2250-01-01T00:00:00Z");

    /** What is known of the rows, such as {@code source}, {@code dataset} and {@code feed}. */
    Map<String, String> metadata();

    /** The name of the file, or else the empty text. */
    String name();

    /**
     * How an input turned out to be written.
     *
     * @param dialect null unless it is text
     * @param whole false if a dry run has stopped before its end
     */
    record FoundFormat(String format, @Nullable Dialect dialect, boolean whole) {}

    FoundFormat found() throws IOException, InterruptedException;

    /** That of all rows, if the header names one. */
    default Optional<String> symbol() {
        return Optional.empty();
    }

    /** What counts of a value. */
    interface Shortening extends UnaryOperator<String>, Serializable {}

    /** Up to so many different values of a column, from all rows. */
    Set<String> distinct(int column, Shortening shorten, int most) throws IOException, InterruptedException;

    /** The column names, if they are known without reading the rows. In JSON, any object can bring another. */
    Optional<ColumnNames> header();

    ColumnNames columns() throws IOException, InterruptedException;

    /** The type that a column already has, which text has not. */
    Optional<DataType> type(int column);

    /** Reads these fields. A record with a value that does not fit its field is malformed. */
    InputRows read(List<Field> fields) throws IOException, InterruptedException;

    /**
     * The same fields by symbol and time, in parts that share no symbol, if the rows may well be stored so and need no
     * parsing. A part throws {@link UnfitRows} at a row that is out of order or malformed; {@link #read} is the
     * way then. An identifier stays a number.
     */
    default Optional<List<Batches.Source>> inOrder(List<Field> fields) throws IOException {
        return Optional.empty();
    }

    /** The times for which a symbol's rows are known to be all there, if the source keeps a record of that. */
    default Optional<Ranges> held(String symbol) {
        return Optional.empty();
    }

    /** What is known to be missing, doubled or unsure among these rows. */
    default List<Warning> doubts(Predicate<String> symbols, Ranges times) {
        return List.of();
    }

    /**
     * Reads whole columns, with the types they have or that their values suggest.
     *
     * @param names by column of the input, in order; they must differ by more than case
     */
    InputRows readAll(Map<Integer, String> names) throws IOException, InterruptedException;
}
