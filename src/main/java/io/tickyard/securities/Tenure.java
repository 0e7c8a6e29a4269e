package io.tickyard.securities;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.tickyard.market.Ranges;
import java.util.List;
import java.util.function.Predicate;

/** Days on which a security is known to have had a ticker, from one of its bars to another. */
record Tenure(String id, String symbol, long first, long last) {
    static List<Tenure> of(String id, String symbol, Ranges days) {
        return days.list().stream()
                .map(run -> new Tenure(id, symbol, run.start(), run.end()))
                .toList();
    }

    static Ranges days(List<Tenure> tenures, Predicate<Tenure> chosen) {
        return tenures.stream().filter(chosen).map(Tenure::days).reduce(Ranges.NONE, Ranges::plus);
    }

    Ranges days() {
        return EpochDays.between(first, last);
    }

    boolean has(long day) {
        return first <= day && day <= last;
    }

    /** Whether it is of one day. If that is the day of a rename, the ticker may not mean the security yet. */
    @JsonIgnore
    boolean isOfOneDay() {
        return first == last;
    }

    /** Gives all of the security's days. */
    BarSource.View view() {
        return BarSource.View.on(symbol, last);
    }
}
