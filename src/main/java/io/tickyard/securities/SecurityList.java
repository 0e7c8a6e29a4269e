package io.tickyard.securities;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** The securities that the service has met, and the days of each ticker that it has looked at. It asks Alpaca nothing. */
final class SecurityList {
    /** By its id, and by each former one. */
    private final Map<String, Security> securities = new HashMap<>();

    private final Map<String, List<Tenure>> tenures = new HashMap<>();
    private final Map<String, Ranges> settled = new HashMap<>();
    private final Set<String> changedIds = new HashSet<>();
    private final Set<String> changedTickers = new HashSet<>();
    private long entriesMade;
    private Object revision = new Object();

    /** What holds only for one day: the recent days that were looked at, and what a view was found to mean. */
    private final Map<String, Ranges> lookedAt = new HashMap<>();

    private final Map<BarSource.View, Verdict> verdicts = new HashMap<>();
    private long day;

    /**
     * What a view gave from a day on.
     *
     * @param id of the security whose rows it gave; null for those that traded under the ticker
     */
    record Verdict(long since, @Nullable String id) {}

    /** Entries and, by ticker, the days whose holders are known for good. */
    record Content(List<Security> securities, Map<String, Ranges> settled) {}

    SecurityList(Content stored) {
        stored.securities.forEach(this::put);
        settled.putAll(stored.settled);
        changedIds.clear();
    }

    /** The same for as long as it learns nothing. */
    synchronized Object revision() {
        return revision;
    }

    synchronized Optional<Security> find(String id) {
        return Optional.ofNullable(securities.get(id));
    }

    Security get(String id) {
        return find(id).orElseThrow();
    }

    synchronized List<Security> all() {
        return List.copyOf(Maps.filterEntries(
                        securities,
                        entry -> entry.getKey().equals(entry.getValue().id()))
                .values());
    }

    /** In order of time. */
    synchronized List<Tenure> tenuresOf(String symbol) {
        return tenures.getOrDefault(symbol, List.of());
    }

    /** The last that began no later than this day. */
    Optional<Tenure> latestBy(String symbol, long day) {
        return Lists.reverse(tenuresOf(symbol)).stream()
                .filter(tenure -> tenure.first() <= day)
                .findFirst();
    }

    /** The latest tenure of a ticker, if it reaches a day and its security has not traded under another since. */
    Optional<Tenure> holder(String symbol, long since) {
        return latestBy(symbol, Long.MAX_VALUE)
                .filter(tenure -> tenure.last() >= since && !get(tenure.id()).hasLeft(tenure));
    }

    Optional<Tenure> on(String symbol, long day) {
        return latestBy(symbol, day).filter(tenure -> tenure.has(day));
    }

    /** The tenure of a ticker's latest holder, if that has yet to trade today under any ticker. Today's rows are taken to be its own. */
    Optional<Tenure> open(String symbol, long today) {
        return holder(symbol, 0)
                .filter(tenure -> tenure.last() < today && get(tenure.id()).watchedUntil() >= today - 1);
    }

    synchronized Ranges settled(String symbol) {
        return settled.getOrDefault(symbol, Ranges.NONE);
    }

    /** The days of a ticker that need no look today. */
    synchronized Ranges known(String symbol, long today) {
        turnTo(today);
        return settled(symbol).plus(lookedAt.getOrDefault(symbol, Ranges.NONE));
    }

    /** Notes that a ticker's holders on some days have been looked for, and on some of those found for good. */
    synchronized void looked(String symbol, Ranges days, Ranges forGood, long today) {
        turnTo(today);
        revision = new Object();
        lookedAt.merge(symbol, days, Ranges::plus);
        if (!forGood.minus(settled(symbol)).isEmpty()) {
            settled.merge(symbol, forGood, Ranges::plus);
            changedTickers.add(symbol);
        }
    }

    synchronized Optional<Verdict> verdict(BarSource.View view, long today) {
        turnTo(today);
        return Optional.ofNullable(verdicts.get(view));
    }

    synchronized void decide(BarSource.View view, Verdict verdict, long today) {
        turnTo(today);
        revision = new Object();
        verdicts.put(view, verdict);
    }

    private void turnTo(long today) {
        if (today > day) {
            day = today;
            lookedAt.clear();
            verdicts.clear();
        }
    }

    /**
     * Adds what one view has shown, to the security that is known to have had the ticker on one of these days, or else to
     * a new one. Returns its id.
     */
    synchronized String add(
            String symbol, Ranges days, Ranges quiet, NavigableMap<Long, BarSource.Bar> bars, long watched) {
        BarSource.Bar latest =
                bars.isEmpty() ? BarSource.Bar.NONE : bars.lastEntry().getValue();
        long earliest = bars.isEmpty() ? Long.MAX_VALUE : bars.firstKey();
        long watchedUntil = Math.max(latest.day(), watched);
        String id = DigestUtils.sha256Hex(symbol + " " + days.list().get(0).start() + " " + entriesMade)
                .substring(0, 12);
        List<Security> known = tenuresOf(symbol).stream()
                .filter(tenure -> !tenure.days().within(days).isEmpty())
                .map(tenure -> get(tenure.id()))
                .toList();
        Security seen = new Security(
                known.isEmpty() ? id : known.get(0).id(),
                known.isEmpty() ? entriesMade + 1 : known.get(0).number(),
                List.of(),
                Tenure.of(id, symbol, days),
                quiet,
                EpochDays.pauses(days, bars.navigableKeySet()),
                earliest,
                latest,
                watchedUntil,
                known.isEmpty() ? Security.NEVER : Security.FOR_GOOD);
        for (Security other : known) {
            seen = other.plus(
                    seen,
                    Math.min(other.comparedOn(), seen.comparedOn()) == Security.FOR_GOOD
                            ? Security.FOR_GOOD
                            : Security.NEVER);
        }
        put(seen);
        return seen.id();
    }

    /** Notes a security's latest bars. If they are its first, it can now be told from others. */
    synchronized void saw(String id, NavigableMap<Long, BarSource.Bar> bars, long watched) {
        Security known = get(id);
        if (!bars.isEmpty()) {
            put(known.plus(
                    new Security(
                            known.id(),
                            known.number(),
                            List.of(),
                            List.of(),
                            Ranges.NONE,
                            Ranges.NONE,
                            bars.firstKey(),
                            bars.lastEntry().getValue(),
                            Math.max(bars.lastKey(), watched),
                            Security.NEVER),
                    known.hasTraded() ? known.comparedOn() : Security.NEVER));
        }
    }

    /** Takes the days between two of its bars from the tenure that has them. */
    synchronized void interrupt(String symbol, long before, long after) {
        on(symbol, before + 1)
                .ifPresent(tenure -> put(get(tenure.id()).without(tenure, EpochDays.between(before + 1, after - 1))));
    }

    /** Makes one of a new entry and a known one. */
    synchronized void join(String entry, String other) {
        Security known = get(other);
        put(known.plus(get(entry), known.comparedOn() == Security.FOR_GOOD ? Security.FOR_GOOD : Security.NEVER));
    }

    synchronized void compared(String id, long day) {
        put(get(id).compared(day));
    }

    private void put(Security security) {
        if (security.equals(securities.get(security.id()))) {
            return;
        }
        revision = new Object();
        entriesMade = Math.max(entriesMade, security.number());
        changedIds.add(security.id());
        securities.put(security.id(), security);
        security.formerIds().forEach(former -> securities.put(former, security));
        security.tenures().stream()
                .collect(Collectors.groupingBy(Tenure::symbol))
                .forEach((symbol, own) -> tenures.put(
                        symbol,
                        Stream.concat(
                                        own.stream(),
                                        tenuresOf(symbol).stream()
                                                .filter(old ->
                                                        !get(old.id()).id().equals(security.id())))
                                .sorted(Comparator.comparingLong(Tenure::first))
                                .toList()));
    }

    /** What has changed since the last call. */
    synchronized Content takeChanges() {
        Content changes = new Content(
                changedIds.stream().map(this::get).distinct().toList(), Maps.toMap(changedTickers, this::settled));
        changedIds.clear();
        changedTickers.clear();
        return changes;
    }

    /** For changes that could not be stored. */
    synchronized void giveBack(Content changes) {
        changes.securities.forEach(security -> changedIds.add(security.id()));
        changedTickers.addAll(changes.settled.keySet());
    }
}
