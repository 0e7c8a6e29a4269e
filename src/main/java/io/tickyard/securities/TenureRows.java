package io.tickyard.securities;

import io.tickyard.market.TimeRange;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The list as people read it: a row for each tenure, with what the register adds. */
record TenureRows(SecurityList list, AlpacaRegister register) {
    /**
     * One tenure.
     *
     * @param from null if it began before the days that have been looked at
     * @param to null while it lasts
     */
    record Line(
            String id,
            String symbol,
            @Nullable Long from,
            @Nullable Long to,
            AlpacaRegister.@Nullable Asset asset,
            String evidence,
            AlpacaRegister.@Nullable Change end) {
        boolean has(long day) {
            return (from == null || from <= day) && (to == null || day <= to);
        }

        List<@Nullable Object> values() {
            return Arrays.asList(
                    id,
                    symbol,
                    from,
                    to,
                    asset == null ? null : asset.name(),
                    asset == null ? null : asset.id(),
                    evidence,
                    end == null ? null : end.type(),
                    end == null ? null : end.value());
        }
    }

    /** By symbol and time. */
    List<Line> of(Collection<Security> securities) {
        return securities.stream()
                .flatMap(this::lines)
                .sorted(Comparator.comparing(Line::symbol)
                        .thenComparing(Line::from, Comparator.nullsFirst(Comparator.naturalOrder())))
                .toList();
    }

    private Stream<Line> lines(Security security) {
        List<Tenure> tenures = joined(security.tenures());
        Tenure last = tenures.get(tenures.size() - 1);
        boolean lasts = !security.hasLeft(last)
                && next(last).isEmpty()
                && end(last).isEmpty()
                && (register.assets().get(last.symbol()).isEmpty()
                        ? !security.hasEnded()
                        : asset(last, true).isPresent());
        AlpacaRegister.Asset asset =
                security.hasLeft(last) ? null : asset(last, lasts).orElse(null);
        return tenures.stream().map(tenure -> {
            AlpacaRegister.Change end = end(tenure).orElse(null);
            boolean listed = end != null || start(tenure).isPresent();
            long to = end != null && security.watchedUntil() < end.day() - 1 ? end.day() - 1 : tenure.last();
            return new Line(
                    security.id(),
                    tenure.symbol(),
                    from(tenure, tenure.equals(tenures.get(0))),
                    lasts && tenure.equals(last) ? null : to,
                    asset,
                    "bars" + (listed ? ",action" : "") + (asset != null && tenure.equals(last) ? ",assets" : ""),
                    end);
        });
    }

    private @Nullable Long from(Tenure tenure, boolean isTheFirst) {
        boolean begun = !isTheFirst
                || previous(tenure).isPresent()
                || list.settled(tenure.symbol()).covers(new TimeRange(tenure.first() - EpochDays.WEEK, tenure.first()));
        return start(tenure).map(AlpacaRegister.Change::day).orElse(begun ? tenure.first() : null);
    }

    /** Days of one ticker with no other holder between them are one tenure, whether or not they have been looked at. */
    private List<Tenure> joined(List<Tenure> tenures) {
        Deque<Tenure> joined = new ArrayDeque<>();
        for (Tenure tenure : tenures) {
            Tenure before = joined.peekLast();
            boolean goesOn = before != null
                    && next(before).equals(Optional.of(tenure))
                    && end(before).isEmpty();
            joined.add(
                    goesOn
                            ? new Tenure(
                                    tenure.id(),
                                    tenure.symbol(),
                                    joined.removeLast().first(),
                                    tenure.last())
                            : tenure);
        }
        return List.copyOf(joined);
    }

    private Optional<Tenure> previous(Tenure tenure) {
        return list.latestBy(tenure.symbol(), tenure.first() - 1);
    }

    private Optional<Tenure> next(Tenure tenure) {
        return list.tenuresOf(tenure.symbol()).stream()
                .filter(other -> other.first() > tenure.last())
                .findFirst();
    }

    private Optional<AlpacaRegister.Change> start(Tenure tenure) {
        long after = previous(tenure).map(Tenure::last).orElse(Long.MIN_VALUE);
        return register.changes().get(tenure.symbol()).stream()
                .filter(change -> change.day() > after && change.day() <= tenure.first())
                .max(Comparator.comparingLong(AlpacaRegister.Change::day)
                        .thenComparing(change -> tenure.symbol().equals(change.next())))
                .filter(change -> tenure.symbol().equals(change.next()));
    }

    private Optional<AlpacaRegister.Change> end(Tenure tenure) {
        long until = next(tenure).map(Tenure::first).orElse(register.day());
        return register.changes().get(tenure.symbol()).stream()
                .filter(change -> change.ticker().equals(tenure.symbol())
                        && change.day() > tenure.last()
                        && change.day() <= until)
                .findFirst();
    }

    /** Of several that have ended under one ticker, none can be told. */
    private Optional<AlpacaRegister.Asset> asset(Tenure tenure, boolean active) {
        List<AlpacaRegister.Asset> assets = register.assets().get(tenure.symbol()).stream()
                .filter(asset -> asset.active() == active)
                .toList();
        long rivals = list.tenuresOf(tenure.symbol()).stream()
                .filter(other -> !active && other.first() > tenure.last())
                .filter(other ->
                        list.get(other.id()).hasEnded() && !list.get(other.id()).hasLeft(other))
                .count();
        return assets.size() == 1 && rivals == 0 ? Optional.of(assets.get(0)) : Optional.empty();
    }
}
