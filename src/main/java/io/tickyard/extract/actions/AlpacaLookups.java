package io.tickyard.extract.actions;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.SetMultimap;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.ListedAction;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.Symbols;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The side questions that an extraction puts to Alpaca. */
public record AlpacaLookups(AlpacaClient client, FetchStats stats, Instant now, KeptActions kept) {
    private static final Logger LOG = LoggerFactory.getLogger(AlpacaLookups.class);

    /** Alpaca filters by process date, which can be months after the day on which prices change, or a little before. */
    private static final int DAYS_PROCESSED_EARLY = 30;

    private static final int DAYS_PROCESSED_LATE = 180;

    /** Up to so many days back, the actions of a whole market are a few pages. */
    private static final int DAYS_READ_IN_ONE_WALK = 90;

    /** Some actions, and the tickers whose actions may not all be among them. */
    record FoundActions(List<ListedAction> actions, Set<String> doubtful) {
        void addTo(ActionHistory history) {
            actions.forEach(history::add);
            history.doubt(doubtful);
        }
    }

    /** In New York. */
    public LocalDate today() {
        return MarketCalendar.date(now);
    }

    /** The same, later in a job. */
    public AlpacaLookups at(Instant later) {
        return new AlpacaLookups(client, stats, later, kept);
    }

    /**
     * The corporate actions that name these symbols, from {@code since} on, with the help of those that are kept.
     *
     * @param types as a request spells them; empty for all. A table must always ask for the same
     */
    FoundActions actions(Collection<String> symbols, LocalDate since, String types) throws InterruptedException {
        return kept.of(symbols, firstProcessed(since), today(), (tickers, first) -> ask(tickers, first, types));
    }

    /** The renames of these symbols, from {@code since} on. An account that may not ask does without. */
    public ActionHistory renames(Collection<String> symbols, LocalDate since) throws InterruptedException {
        ActionHistory history = new ActionHistory();
        try {
            ask(symbols, firstProcessed(since), ListedAction.RENAMING).addTo(history);
        } catch (TickyardException e) {
            if (e.code().kind() != ErrorCode.Kind.USER) {
                throw e;
            }
            LOG.warn("Going on without the list of renames: {}", e.reason());
        }
        return history;
    }

    /** By each of these tickers, itself and those that renames since a day give its holders. */
    public SetMultimap<String, String> allNames(Collection<String> tickers, LocalDate since)
            throws InterruptedException {
        ActionHistory history = renames(List.of(Coverage.ALL), since);
        return tickers.stream()
                .collect(ImmutableSetMultimap.flatteningToImmutableSetMultimap(
                        ticker -> ticker,
                        ticker -> history.allNames(ticker, since).stream().map(ActionHistory.Name::ticker)));
    }

    /** The tickers that the holders of these have left on a day, or since the last trading day. The new ones have no past yet. */
    public Set<String> justLeft(Collection<String> tickers, LocalDate day) throws InterruptedException {
        LocalDate last = ObjectUtils.min(day, today());
        LocalDate traded = MarketCalendar.RULES.tradingDayBefore(last);
        ActionHistory history = renames(List.of(Coverage.ALL), last);
        return tickers.stream()
                .flatMap(ticker -> history.to(new ActionHistory.Name(ticker, traded.plusDays(1), last)).stream())
                .map(ActionHistory.Rename::from)
                .collect(Collectors.toSet());
    }

    interface TickerLookup {
        void askOf(Set<String> tickers) throws InterruptedException;
    }

    /** Asks of these tickers, and then of the names that the answers bring to light, until there is no new one. */
    static void follow(Set<String> tickers, TickerLookup question, Supplier<Stream<ActionHistory.Name>> known)
            throws InterruptedException {
        Set<String> asked = new HashSet<>();
        for (Set<String> unasked = tickers; asked.addAll(unasked); ) {
            question.askOf(unasked);
            unasked = known.get()
                    .map(ActionHistory.Name::ticker)
                    .filter(ticker -> !asked.contains(ticker))
                    .collect(Collectors.toSet());
        }
    }

    /**
     * Turns today's tickers into those that their securities had on a day. An account that may not ask for renames fails,
     * since it would get no rows of a renamed company.
     */
    public UnaryOperator<String> namesOn(LocalDate day) throws InterruptedException {
        LocalDate today = today();
        ActionHistory history = new ActionHistory();
        if (day.isBefore(today)) {
            ask(List.of(Coverage.ALL), firstProcessed(day), ListedAction.RENAMING)
                    .addTo(history);
        }
        return ticker -> history.nameOn(day, ticker, today);
    }

    /** The tickers that corporate actions name as merged or removed, from a day on. */
    public Set<String> endedSince(LocalDate since) throws InterruptedException {
        return actions(List.of(Coverage.ALL), since, ListedAction.ENDING).actions.stream()
                .flatMap(action -> action.affected().stream())
                .collect(Collectors.toSet());
    }

    private LocalDate firstProcessed(LocalDate since) {
        return ObjectUtils.max(
                ObjectUtils.min(since, today()).minusDays(DAYS_PROCESSED_EARLY), LocalDate.EPOCH.plusYears(1));
    }

    private FoundActions ask(Collection<String> tickers, LocalDate first, String types) throws InterruptedException {
        Map<String, String> fields = Map.of(
                "start", first.toString(),
                "end", today().plusDays(DAYS_PROCESSED_LATE).toString(),
                "types", types);
        Query query = QueryParser.parse(Dataset.CORPORATE_ACTIONS, fields::get, now)
                .withSymbols(tickers.stream()
                        .filter(ticker -> !ticker.equals(Coverage.ALL))
                        .sorted()
                        .toList());
        List<ListedAction> actions = new ArrayList<>();
        ObjIntConsumer<Batch> take = (rows, row) -> ListedAction.of(rows, row).ifPresent(actions::add);
        // Dividends are the only actions that fill pages.
        boolean many = types.isEmpty() && first.isBefore(today().minusDays(DAYS_READ_IN_ONE_WALK));
        Set<String> doubtful = many ? readInParallel(query, take) : read(query, take);
        // Asking again cannot bring the actions of a placeholder.
        doubtful.removeIf(ticker -> Symbols.refusal(query.dataset(), ticker).isPresent());
        return new FoundActions(actions, doubtful);
    }

    /** Offers each row, and returns the symbols that were refused or had a malformed record. It takes the fewest requests. */
    public Set<String> read(Query query, ObjIntConsumer<Batch> rows) throws InterruptedException {
        return SliceReader.forEachRow(client, query, stats, rows);
    }

    /** The same for a query that may be long. The rows come in no order. */
    public Set<String> readInParallel(Query query, ObjIntConsumer<Batch> rows) throws InterruptedException {
        if (Planner.roughPages(query) <= 4) {
            return read(query, rows);
        }
        FetchPlan plan = new Planner(client, stats, now).plan(query, Integer.MAX_VALUE);
        return SliceReader.forEachRow(client, query, plan.slices(), stats, rows);
    }
}
