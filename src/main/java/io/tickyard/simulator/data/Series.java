package io.tickyard.simulator.data;

import java.util.function.Function;
import java.util.function.Predicate;

/** Values in order of time. Values that share a time keep one order, which a descending scan reverses. */
@FunctionalInterface
public interface Series<T> {
    /** Offers the span's values until the sink returns false; returns whether it took them all. */
    boolean scan(Span span, Predicate<T> sink);

    default <R> Series<R> map(Function<T, R> mapper) {
        return (span, sink) -> scan(span, value -> sink.test(mapper.apply(value)));
    }

    default Series<T> filter(Predicate<T> wanted) {
        return (span, sink) -> scan(span, value -> !wanted.test(value) || sink.test(value));
    }

    static <T> Series<T> empty() {
        return (span, sink) -> true;
    }
}
