package io.tickyard.securities;

import io.tickyard.errors.WarningCode;
import io.tickyard.storage.tables.coverage.Coverage;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the members of a universe to whose past Alpaca's replies may leave no way. */
final class UnreachablePasts {
    private final SecurityList list;
    private final long today;
    private final Coverage table;
    private final WantedSecurities asked;
    /** Whether any member has traded in the last week. If none has, one's silence tells nothing. */
    private final boolean othersTrade;

    UnreachablePasts(SecurityList list, long today, Coverage table, WantedSecurities asked) {
        this.list = list;
        this.today = today;
        this.table = table;
        this.asked = asked;
        this.othersTrade = Stream.ofNullable(asked.universe())
                .flatMap(universe -> universe.current().stream())
                .flatMap(ticker -> list.latestBy(ticker, today).stream())
                .anyMatch(tenure -> list.get(tenure.id()).latest().day() >= today - EpochDays.WEEK);
    }

    /** The doubt that a ticker's days before today get, if any. */
    Optional<WarningCode> of(String ticker) {
        WantedSecurities.Universe universe = asked.universe();
        if (universe == null) {
            return Optional.empty();
        } else if (universe.current().contains(ticker)) {
            return Optional.of(WarningCode.HISTORY_PENDING).filter(code -> mayHaveANewHolder(ticker));
        }
        return Optional.of(WarningCode.HISTORY_UNTRACED)
                .filter(code -> asked.isUntraced(ticker)
                        || !table.of(ticker)
                                .doubted(doubt -> doubt.code() == code)
                                .isEmpty());
    }

    /** Alpaca tells a rename that it does not list from a new listing or a halt only on the next day. */
    private boolean mayHaveANewHolder(String ticker) {
        boolean unmet = table.of(ticker).held().isEmpty();
        Tenure tenure = list.latestBy(ticker, today).orElse(null);
        if (tenure == null) {
            return unmet;
        }
        Security holder = list.get(tenure.id());
        if (tenure.first() == today) {
            return holder.earliest() == today;
        }
        boolean silent = othersTrade && holder.latest().day() < Math.max(tenure.first(), today - EpochDays.WEEK);
        return holder.hasLeft(tenure) || (silent && (unmet || asked.traded().contains(ticker)));
    }
}
