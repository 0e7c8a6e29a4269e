package io.tickyard.market;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A set of instants, as ranges in order that neither overlap nor touch. */
public record Ranges(@JsonValue List<TimeRange> list) implements Serializable {
    public static final Ranges NONE = new Ranges(List.of());
    public static final Ranges ALL = from(Long.MIN_VALUE);

    /** Takes any ranges, in any order. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Ranges {
        list = List.copyOf(list.size() < 2 ? list : merged(list));
    }

    private static List<TimeRange> merged(List<TimeRange> list) {
        List<TimeRange> merged = new ArrayList<>();
        for (TimeRange range :
                list.stream().sorted(Comparator.comparingLong(TimeRange::start)).toList()) {
            TimeRange last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
            if (last != null && (range.start() <= last.end() || range.start() - 1 == last.end())) {
                merged.set(merged.size() - 1, new TimeRange(last.start(), Math.max(last.end(), range.end())));
            } else {
                merged.add(range);
            }
        }
        return merged;
    }

    public static Ranges of(TimeRange range) {
        return new Ranges(List.of(range));
    }

    /** Every instant from this one on. */
    public static Ranges from(long start) {
        return of(new TimeRange(start, Long.MAX_VALUE));
    }

    /** The earliest time; {@code Long.MAX_VALUE} if there is none. */
    public long start() {
        return list.isEmpty() ? Long.MAX_VALUE : list.get(0).start();
    }

    public boolean isEmpty() {
        return list.isEmpty();
    }

    public boolean contains(long nanos) {
        for (TimeRange range : list) {
            if (nanos <= range.end()) {
                return nanos >= range.start();
            }
        }
        return false;
    }

    public boolean touches(TimeRange other) {
        return list.stream().anyMatch(range -> range.start() <= other.end() && other.start() <= range.end());
    }

    public boolean covers(TimeRange other) {
        return list.stream().anyMatch(range -> range.start() <= other.start() && other.end() <= range.end());
    }

    /** From the first instant to the last. */
    public Optional<TimeRange> span() {
        return isEmpty()
                ? Optional.empty()
                : Optional.of(new TimeRange(
                        list.get(0).start(), list.get(list.size() - 1).end()));
    }

    public Ranges plus(Ranges other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        return new Ranges(Stream.concat(list.stream(), other.list.stream()).toList());
    }

    /** The instants that are in both. */
    public Ranges within(Ranges other) {
        return minus(minus(other));
    }

    public Ranges minus(Ranges other) {
        if (isEmpty() || other.isEmpty()) {
            return this;
        }
        List<TimeRange> left = new ArrayList<>();
        for (TimeRange range : list) {
            TimeRange rest = range;
            for (TimeRange cut : other.list) {
                if (rest != null && cut.start() <= rest.end() && cut.end() >= rest.start()) {
                    if (cut.start() > rest.start()) {
                        left.add(new TimeRange(rest.start(), cut.start() - 1));
                    }
                    rest = cut.end() < rest.end() ? new TimeRange(cut.end() + 1, rest.end()) : null;
                }
            }
            if (rest != null) {
                left.add(rest);
            }
        }
        return new Ranges(left);
    }
}
