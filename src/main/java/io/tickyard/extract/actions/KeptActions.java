package io.tickyard.extract.actions;

import com.fasterxml.jackson.core.type.TypeReference;
import io.tickyard.alpaca.ListedAction;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.tables.KeptFile;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The corporate actions that a table's syncs have read, so that the next asks only for those that can be new or changed.
 * They lie in a file beside the table, which is no part of any snapshot: without it, they are all read again.
 */
public final class KeptActions {
    private static final Logger LOG = LoggerFactory.getLogger(KeptActions.class);
    private static final KeptFile<HashMap<String, TickerActions>> FILE =
            new KeptFile<>("corporate-actions-1", new TypeReference<>() {});
    private static final int DAYS_LISTED_LATE = 30;

    /** So few take a request or two, and are simply read again. */
    private static final int FEW = 2000;

    private final Tables tables;
    private final @Nullable TableName table;
    private final Duration fullLook;
    private final Map<String, LocalDate> justSeen = new HashMap<>();
    private @Nullable Map<String, TickerActions> known;

    /**
     * The actions that name one ticker; under {@link Coverage#ALL}, those of a look at the whole market.
     *
     * @param since the earliest process date that was asked for
     * @param lookedOn the day of the latest look, as {@code wholeOn} is that of the latest one at all of them
     */
    record TickerActions(LocalDate since, LocalDate lookedOn, LocalDate wholeOn, List<ListedAction> actions) {}

    /** Reads from Alpaca the actions that were processed from a day on. */
    interface ActionSource {
        AlpacaLookups.FoundActions from(Collection<String> tickers, LocalDate first) throws InterruptedException;
    }

    /**
     * Those of one table, for one run of a job.
     *
     * @param table null to keep none beyond the run
     * @param fullLook how long it is until all of a ticker's actions are read again
     */
    public KeptActions(Tables tables, @Nullable TableName table, Duration fullLook) {
        this.tables = tables;
        this.table = table;
        this.fullLook = fullLook;
    }

    /** The actions of these tickers from {@code first} on, and perhaps earlier ones. */
    AlpacaLookups.FoundActions of(Collection<String> tickers, LocalDate first, LocalDate today, ActionSource look)
            throws InterruptedException {
        Map<String, TickerActions> all = known();
        boolean few = isFew(all);
        Map<LocalDate, List<String>> byStart = new TreeMap<>();
        for (String ticker : tickers) {
            TickerActions kept = all.get(ticker);
            if (few
                    || kept == null
                    || kept.since.isAfter(first)
                    || !today.isBefore(kept.wholeOn.plusDays(fullLook.toDays()))) {
                all.remove(ticker);
                byStart.computeIfAbsent(first, day -> new ArrayList<>()).add(ticker);
            } else if (!today.equals(justSeen.get(ticker))) {
                byStart.computeIfAbsent(kept.lookedOn.minusDays(DAYS_LISTED_LATE), day -> new ArrayList<>())
                        .add(ticker);
            }
        }
        Set<String> doubtful = new HashSet<>();
        for (Map.Entry<LocalDate, List<String>> some : byStart.entrySet()) {
            AlpacaLookups.FoundActions found = look.from(some.getValue(), some.getKey());
            doubtful.addAll(found.doubtful());
            take(some.getValue(), some.getKey(), today, found.actions());
        }
        List<ListedAction> actions = tickers.stream()
                .flatMap(ticker -> Stream.ofNullable(all.get(ticker)))
                .flatMap(kept -> kept.actions.stream())
                .toList();
        all.keySet().removeAll(doubtful);
        return new AlpacaLookups.FoundActions(actions, doubtful);
    }

    /** Puts what was found in the place of what was known from that day on. */
    private void take(List<String> tickers, LocalDate from, LocalDate today, List<ListedAction> found) {
        Map<String, List<ListedAction>> byTicker = new HashMap<>(Map.of(Coverage.ALL, new ArrayList<>(found)));
        found.forEach(action -> action.parties()
                .forEach(party -> byTicker.computeIfAbsent(party, first -> new ArrayList<>())
                        .add(action)));
        for (String ticker : tickers) {
            TickerActions old = known().getOrDefault(ticker, new TickerActions(from, today, today, List.of()));
            List<ListedAction> actions = Stream.concat(
                            old.actions.stream()
                                    .filter(action -> action.processed().isBefore(from)),
                            byTicker.getOrDefault(ticker, List.of()).stream())
                    .distinct()
                    .toList();
            known().put(ticker, new TickerActions(old.since, today, old.wholeOn, actions));
            justSeen.put(ticker, today);
        }
    }

    /** The renames that were known before any look. */
    ActionHistory renames() {
        ActionHistory renames = new ActionHistory();
        known().values()
                .forEach(kept ->
                        kept.actions.stream().filter(ListedAction::renames).forEach(renames::add));
        return renames;
    }

    private static boolean isFew(Map<String, TickerActions> all) {
        return all.values().stream().mapToLong(kept -> kept.actions.size()).sum() <= FEW;
    }

    private Map<String, TickerActions> known() {
        if (known == null) {
            try (OpenSnapshot open =
                    table == null ? null : tables.open(table, null).orElse(null)) {
                known = open == null ? new HashMap<>() : FILE.read(open.table()).orElseGet(HashMap::new);
            }
        }
        return known;
    }

    /** Stores what has been learned, once the table exists. A failure costs the next sync some requests, and no more. */
    public void save() {
        if (table == null || justSeen.isEmpty() || isFew(known())) {
            return;
        }
        try {
            FILE.write(tables.load(table), new HashMap<>(known()));
        } catch (IOException | UncheckedIOException | TickyardException e) {
            LOG.warn("The corporate actions of {} could not be kept: {}", table, e.toString());
        }
    }
}
