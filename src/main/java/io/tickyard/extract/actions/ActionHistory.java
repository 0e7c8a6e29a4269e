package io.tickyard.extract.actions;

import io.tickyard.alpaca.ListedAction;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Corporate actions as Alpaca lists them today: by the literal tickers that they name. */
public final class ActionHistory {

    private final Map<String, Set<ListedAction>> actions = new HashMap<>();
    private final Map<String, Set<Rename>> renames = new HashMap<>();
    private final Set<String> doubtful = new HashSet<>();

    public record Rename(String from, String to, LocalDate date) {
        @Override
        public String toString() {
            return from + " became " + to + " on " + date;
        }
    }

    /** A ticker over some days, both included. */
    public record Name(String ticker, LocalDate first, LocalDate last) {
        boolean contains(LocalDate day) {
            return !day.isBefore(first) && !day.isAfter(last);
        }
    }

    void add(ListedAction action) {
        action.parties()
                .forEach(ticker -> actions.computeIfAbsent(ticker, first -> new HashSet<>())
                        .add(action));
        if (action.renames()) {
            Rename rename = new Rename(action.symbol(), action.target(), action.date());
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

    Stream<ListedAction> under(Name name) {
        return actions.getOrDefault(name.ticker, Set.of()).stream().filter(action -> name.contains(action.date()));
    }

    /** The renames that ended this name, oldest first. */
    public List<Rename> from(Name name) {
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

    /** The ticker that a security had on a day, given the one that it has on a later day. */
    String nameOn(LocalDate day, String ticker, LocalDate later) {
        Name name = new Name(ticker, day.plusDays(1), later);
        List<Rename> given = to(name);
        if (given.isEmpty()) {
            return ticker;
        }
        Rename last = given.get(given.size() - 1);
        // The security that was given the ticker may have left it to a new one.
        return from(name).stream().anyMatch(rename -> rename.date.isAfter(last.date))
                ? ticker
                : nameOn(day, last.from, last.date.minusDays(1));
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
