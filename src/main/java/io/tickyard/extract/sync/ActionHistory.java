package io.tickyard.extract.sync;

import io.tickyard.market.TextLists;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Corporate actions as Alpaca lists them today: by the literal tickers that they name. */
final class ActionHistory {
    /** The types that can give a security another ticker. */
    static final String RENAMING = "name_change,reverse_split";

    private static final String ABSENT = "null";
    private static final List<String> PARTIES = List.of("symbol", "initiating_symbol", "target_symbol");
    private static final List<String> TERMS = List.of("ca_type", "rate", "old_rate", "new_rate");

    private final Map<String, Set<Action>> actions = new HashMap<>();
    private final Map<String, Set<Rename>> renames = new HashMap<>();
    private final Set<String> doubtful = new HashSet<>();

    /**
     * One action.
     *
     * @param details tell it from another with the same terms, since it comes once for each party that is asked about
     */
    record Action(String type, LocalDate date, String terms, String details) {}

    record Rename(String from, String to, LocalDate date) {
        @Override
        public String toString() {
            return from + " became " + to + " on " + date;
        }
    }

    /** A ticker over some days, both included. */
    record Name(String ticker, LocalDate first, LocalDate last) {
        boolean contains(LocalDate day) {
            return !day.isBefore(first) && !day.isAfter(last);
        }
    }

    void take(UnaryOperator<String> row) {
        if (row.apply("date").equals(ABSENT)) {
            return;
        }
        LocalDate date = LocalDate.ofEpochDay(Long.parseLong(row.apply("date")));
        Action action = new Action(
                row.apply("ca_type"),
                date,
                TERMS.stream().map(row).collect(Collectors.joining(" ")),
                row.apply("details"));
        PARTIES.stream()
                .map(row)
                .forEach(ticker -> actions.computeIfAbsent(ticker, first -> new HashSet<>())
                        .add(action));
        Rename rename = new Rename(row.apply("symbol"), row.apply("target_symbol"), date);
        if (TextLists.split(RENAMING).contains(action.type)
                && !rename.to.equals(ABSENT)
                && !rename.to.equals(rename.from)) {
            Stream.of(rename.from, rename.to)
                    .forEach(ticker -> renames.computeIfAbsent(ticker, first -> new HashSet<>())
                            .add(rename));
        }
    }

    /** Notes tickers whose actions may not all be here. */
    void doubt(Set<String> tickers) {
        doubtful.addAll(tickers);
    }

    boolean isWhole(Name name) {
        return !doubtful.contains(name.ticker);
    }

    Stream<Action> under(Name name) {
        return actions.getOrDefault(name.ticker, Set.of()).stream().filter(action -> name.contains(action.date));
    }

    /** The renames that ended this name, oldest first. */
    List<Rename> from(Name name) {
        return renames(name, Rename::from);
    }

    /** The renames that gave a security this name, oldest first. */
    List<Rename> to(Name name) {
        return renames(name, Rename::to);
    }

    private List<Rename> renames(Name name, Function<Rename, String> side) {
        return renames.getOrDefault(name.ticker, Set.of()).stream()
                .filter(rename -> side.apply(rename).equals(name.ticker) && name.contains(rename.date))
                .sorted(Comparator.comparing(Rename::date))
                .toList();
    }

    /** A ticker, and the later names of the securities that have had it since a day. */
    Set<Name> namesSince(String ticker, LocalDate day) {
        Set<Name> names = new HashSet<>(Set.of(new Name(ticker, LocalDate.MIN, LocalDate.MAX)));
        addLater(new Name(ticker, day, LocalDate.MAX), names);
        return names;
    }

    /** The same with their earlier names. It errs towards too many, which costs a fetch; too few would leave prices stale. */
    Set<Name> allNames(String ticker, LocalDate day) {
        Set<Name> names = namesSince(ticker, day);
        addEarlier(new Name(ticker, LocalDate.MIN, LocalDate.MAX), names);
        return names;
    }

    private void addLater(Name name, Set<Name> names) {
        for (Rename rename : from(name)) {
            Name later = new Name(rename.to, rename.date, LocalDate.MAX);
            if (names.add(later)) {
                addLater(later, names);
            }
        }
    }

    private void addEarlier(Name name, Set<Name> names) {
        for (Rename rename : to(name)) {
            Name earlier = new Name(rename.from, LocalDate.MIN, rename.date);
            if (names.add(earlier)) {
                addEarlier(earlier, names);
            }
        }
    }
}
