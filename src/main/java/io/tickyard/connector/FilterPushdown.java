package io.tickyard.connector;

import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.Shape;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.sources.StringStartsWith;

/** Applies Spark's filters on {@code symbol} and {@code time} to a query, exactly, so that Spark need not. */
final class FilterPushdown {
    private static final long LARGEST_MICROS = Long.MAX_VALUE / 1000 - 2;

    private final Query query;
    private List<String> symbols;
    private long from = Long.MIN_VALUE;
    private long to = Long.MAX_VALUE;

    FilterPushdown(Query query) {
        this.query = query;
        this.symbols = query.symbols();
    }

    /** Whether the narrowed query now yields only rows that pass the filter. */
    boolean apply(Filter filter) {
        // Alpaca matches an event on any of its symbols, which is not what the column holds.
        if (query.dataset().shape() != Shape.SERIES) {
            return false;
        }
        Set<String> columns = Set.copyOf(Arrays.asList(filter.references()));
        if (columns.equals(Set.of(Column.SYMBOL.name()))) {
            Optional<Predicate<String>> test = onSymbol(filter);
            test.ifPresent(passes -> symbols = symbols.stream().filter(passes).toList());
            return test.isPresent();
        }
        // A permissive read can hold rows without a time, which Spark must still remove.
        return columns.equals(Set.of(Column.TIME.name()))
                && applyToTime(filter)
                && query.readMode() != ReadMode.PERMISSIVE;
    }

    /** Empty if the filters leave nothing to read. */
    Optional<Query> result() {
        return query.range()
                .within(from, to)
                .filter(range -> !symbols.isEmpty() || query.symbols().isEmpty())
                .map(range -> query.withRange(range).withSymbols(symbols));
    }

    private static Optional<Predicate<String>> onSymbol(Filter filter) {
        if (filter instanceof IsNotNull) {
            return Optional.of(symbol -> true);
        } else if (filter instanceof EqualTo equal && equal.value() instanceof String value) {
            return Optional.of(value::equals);
        } else if (filter instanceof In in && !Arrays.asList(in.values()).contains(null)) {
            return Optional.of(new HashSet<>(Arrays.asList(in.values()))::contains);
        } else if (filter instanceof StringStartsWith prefix) {
            return Optional.of(symbol -> symbol.startsWith(prefix.value()));
        } else if (filter instanceof Not not) {
            return onSymbol(not.child()).map(Predicate::negate);
        } else if (filter instanceof Or or) {
            return onSymbol(or.left()).flatMap(left -> onSymbol(or.right()).map(left::or));
        } else if (filter instanceof And and) {
            return onSymbol(and.left()).flatMap(left -> onSymbol(and.right()).map(left::and));
        }
        return Optional.empty();
    }

    /** A microsecond in {@code time} stands for a thousand nanoseconds at Alpaca. */
    private boolean applyToTime(Filter filter) {
        if (filter instanceof GreaterThan bound) {
            from = Math.max(from, nanos(bound.value()) + 1000);
        } else if (filter instanceof GreaterThanOrEqual bound) {
            from = Math.max(from, nanos(bound.value()));
        } else if (filter instanceof LessThan bound) {
            to = Math.min(to, nanos(bound.value()) - 1);
        } else if (filter instanceof LessThanOrEqual bound) {
            to = Math.min(to, nanos(bound.value()) + 999);
        } else if (filter instanceof EqualTo bound) {
            from = Math.max(from, nanos(bound.value()));
            to = Math.min(to, nanos(bound.value()) + 999);
        } else {
            return filter instanceof IsNotNull;
        }
        return true;
    }

    private static long nanos(Object timestamp) {
        return 1000 * Math.max(-LARGEST_MICROS, Math.min(LARGEST_MICROS, DateTimeUtils.anyToMicros(timestamp)));
    }
}
