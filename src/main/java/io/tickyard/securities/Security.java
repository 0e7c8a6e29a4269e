package io.tickyard.securities;

import com.google.common.collect.Comparators;
import com.google.common.collect.Iterables;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One company's shares, whatever they are called.
 *
 * @param number rises with each entry that is made. Of two that prove to be one, the earlier gives its id
 * @param formerIds those of the others, which still resolve
 * @param tenures in order of time
 * @param quiet days before and after its bars, on which it was seen to have none
 * @param pauses days within its tenures on which it may have had no bar, and so perhaps not its ticker
 * @param earliest the day of the first of its bars that has been seen
 * @param latest its last bar up to the day {@code watchedUntil}
 * @param comparedOn the day on which it was last held against the other entries
 */
record Security(
        String id,
        long number,
        List<String> formerIds,
        List<Tenure> tenures,
        Ranges quiet,
        Ranges pauses,
        long earliest,
        BarSource.Bar latest,
        long watchedUntil,
        long comparedOn) {
    static final long NEVER = 0;
    static final long FOR_GOOD = Long.MAX_VALUE;

    /** A pause of so many days is no weekend or holiday. */
    private static final int DAYS_OF_SILENCE = 5;

    /** A thin stock has hundreds, of which all but the last are kept as one. */
    private static final int MOST_PAUSES = 16;

    Security {
        pauses = Objects.requireNonNullElse(pauses, Ranges.NONE);
        List<TimeRange> all = pauses.list();
        if (all.size() > MOST_PAUSES) {
            pauses = new Ranges(List.of(all.get(0).spanning(all.get(all.size() - 2)), all.get(all.size() - 1)));
        }
    }

    /** The two as one. */
    Security plus(Security other, long compared) {
        Security elder = number <= other.number ? this : other;
        Security later = Comparators.max(
                this,
                other,
                Comparator.comparingLong((Security one) -> one.latest.day()).thenComparingLong(Security::watchedUntil));
        Map<String, Ranges> days = new HashMap<>();
        Iterables.concat(tenures, other.tenures)
                .forEach(tenure -> days.merge(tenure.symbol(), tenure.days(), Ranges::plus));
        return new Security(
                elder.id,
                elder.number,
                Stream.of(formerIds, other.formerIds, List.of(id, other.id))
                        .flatMap(List::stream)
                        .filter(former -> !former.equals(elder.id))
                        .distinct()
                        .toList(),
                days.entrySet().stream()
                        .flatMap(ticker -> Tenure.of(elder.id, ticker.getKey(), ticker.getValue()).stream())
                        .sorted(Comparator.comparingLong(Tenure::last))
                        .toList(),
                quiet.plus(other.quiet),
                pauses.plus(other.pauses),
                Math.min(earliest, other.earliest),
                later.latest,
                later.watchedUntil,
                compared);
    }

    Security compared(long day) {
        return new Security(id, number, formerIds, tenures, quiet, pauses, earliest, latest, watchedUntil, day);
    }

    /** Without a ticker on some days in the midst of a tenure. */
    Security without(Tenure tenure, Ranges days) {
        List<Tenure> left = new ArrayList<>(tenures);
        int place = left.indexOf(tenure);
        left.remove(place);
        left.addAll(place, Tenure.of(id, tenure.symbol(), tenure.days().minus(days)));
        return new Security(id, number, formerIds, left, quiet, pauses, earliest, latest, watchedUntil, comparedOn);
    }

    /** The days of the tenures that its bars show. */
    Ranges days() {
        return Tenure.days(tenures, tenure -> !tenure.isOfOneDay() || !pauses.contains(tenure.first()));
    }

    Tenure lastTenure() {
        return tenures.get(tenures.size() - 1);
    }

    /** The latest tenure whose view can be relied on, or else the oldest. */
    Tenure surest() {
        return surest(tenure -> true).orElse(tenures.get(0));
    }

    Optional<Tenure> surest(Predicate<Tenure> among) {
        return tenures.stream()
                .filter(among)
                .filter(tenure -> !tenure.isOfOneDay())
                .reduce((earlier, later) -> later);
    }

    /** Whether it has traded since, under another ticker. */
    boolean hasLeft(Tenure tenure) {
        return latest.day() > tenure.last();
    }

    /** Two that have not cannot be told apart. */
    boolean hasTraded() {
        return !latest.equals(BarSource.Bar.NONE);
    }

    boolean hasEnded() {
        return watchedUntil >= latest.day() + DAYS_OF_SILENCE;
    }
}
