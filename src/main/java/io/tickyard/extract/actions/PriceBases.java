package io.tickyard.extract.actions;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import io.tickyard.alpaca.ListedAction;
import io.tickyard.market.Aliases;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.securities.Placement;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * The corporate actions behind adjusted bars, as Alpaca lists them today. Bars fetched under the same actions share a
 * price basis, so a digest of them tells whether stored bars have gone stale: by a new action, a late or a corrected one.
 */
public final class PriceBases {
    private static final String UNSURE = "?";

    private final LocalDate today;
    private final Pattern types;
    private final ActionHistory history = new ActionHistory();
    private final Map<String, LocalDate> asofs;

    /** By stored symbol, the other tickers of its securities. */
    private final SetMultimap<String, String> twins = HashMultimap.create();

    private PriceBases(LocalDate today, String adjustment, Map<String, LocalDate> asofs) {
        this.asofs = asofs;
        this.today = today;
        this.types = Pattern.compile(
                Stream.of(adjustment.replace("all", "split,dividend,spin-off").split(","))
                        .map(kind -> switch (kind) {
                            case "split" -> "split|stock_dividend";
                            case "dividend" -> "dividend|distribution";
                            default -> "spin_off";
                        })
                        .collect(Collectors.joining("|")));
    }

    public static boolean matterTo(Query query) {
        return !adjustment(query).equals("raw");
    }

    /**
     * Asks Alpaca for the actions that bear on the query's symbols from {@code since} on. They are listed by ticker, so it
     * follows each chain of names.
     */
    public static PriceBases read(
            AlpacaLookups alpaca, Query bars, long since, Coverage table, @Nullable Placement placement)
            throws InterruptedException {
        Map<String, LocalDate> asofs = Maps.toMap(
                bars.symbols(),
                symbol -> earliestAsof(table.of(symbol), bars, MarketCalendar.date(since), alpaca.today()));
        PriceBases bases = new PriceBases(alpaca.today(), adjustment(bars), asofs);
        // A rename that Alpaca does not list may be one that the list of securities knows.
        table.symbols()
                .forEach((symbol, holding) -> holding.elsewhere()
                        .keySet()
                        .forEach(keeper -> bases.twins.put(keeper, Aliases.ticker(symbol))));
        if (placement != null) {
            bars.symbols().forEach(symbol -> bases.twins.putAll(symbol, placement.tickersOf(symbol)));
        }
        LocalDate first = asofs.values().stream().reduce(MarketCalendar.date(since), ObjectUtils::min);
        String types = adjustment(bars).equals("split") ? "split,stock_dividend," + ListedAction.RENAMING : "";
        // The names that are known already share the first requests.
        AlpacaLookups.follow(
                bases.names(alpaca.kept().renames(), since)
                        .map(ActionHistory.Name::ticker)
                        .collect(Collectors.toSet()),
                tickers -> alpaca.actions(tickers, first, types).addTo(bases.history),
                () -> bases.names(bases.history, since));
        return bases;
    }

    /** Rows that go by the ticker alone can be those of any holder since the first of them. */
    private static LocalDate earliestAsof(Coverage.Holding holding, Query query, LocalDate first, LocalDate today) {
        return (holding.securities().isEmpty()
                        ? query.asof().stream()
                        : holding.securitiesFor(query).stream().map(HeldSecurity::asof))
                .map(asof -> asof.equals(Query.TICKER_ALONE) ? first : LocalDate.parse(asof))
                .reduce(today, ObjectUtils::min);
    }

    private Stream<ActionHistory.Name> names(ActionHistory known, long since) {
        return asofs.keySet().stream().flatMap(symbol -> names(known, symbol, since).stream());
    }

    Stream<ListedAction> actionsOf(String symbol, long since) {
        return names(history, symbol, since).stream().flatMap(history::under).distinct();
    }

    /** What one share has become in each of a symbol's listed splits after a day, oldest first. */
    public List<Double> splitsAfter(String symbol, LocalDate day) {
        return actionsOf(symbol, MarketCalendar.midnight(day))
                .map(PriceChange::of)
                .filter(change -> change.date().isAfter(day) && !change.date().isAfter(today) && change.shares() > 0)
                .sorted(Comparator.comparing(PriceChange::date))
                .map(PriceChange::shares)
                .toList();
    }

    ActionHistory history() {
        return history;
    }

    /** Whether these are still today's. */
    public boolean holdAt(Instant now) {
        return today.equals(MarketCalendar.date(now));
    }

    /**
     * The basis of a symbol's bars from {@code since} on. Empty where it cannot be relied on later: on the day of an
     * action, Alpaca may or may not have applied it yet.
     */
    public Optional<String> basis(String symbol, long since) {
        return Optional.of(fingerprint(symbol, since)).filter(basis -> !basis.endsWith(UNSURE));
    }

    /** Whether the bars that a table holds of a symbol are as Alpaca would give them today. */
    public boolean holdFor(String symbol, Coverage.Holding holding) {
        long since = holding.held().start();
        // Coverage that does not record its securities has a digest of the ticker's own actions alone.
        Set<ActionHistory.Name> names = holding.securities().stream().anyMatch(HeldSecurity::guessed)
                ? history.namesSince(symbol, asofs.getOrDefault(symbol, today))
                : names(history, symbol, since);
        return digest(names, since).equals(holding.basis());
    }

    /** Changes whenever the basis does, and when it becomes sure. */
    public String fingerprint(String symbol, long since) {
        return digest(names(history, symbol, since), since);
    }

    /** Where nobody had the ticker on {@code asof}, its rows are those of every holder in their range. */
    private Set<ActionHistory.Name> names(ActionHistory known, String symbol, long since) {
        LocalDate first = ObjectUtils.min(MarketCalendar.date(since), asofs.getOrDefault(symbol, today));
        Set<ActionHistory.Name> names = known.allNames(Aliases.ticker(symbol), first);
        for (String twin : twins.get(symbol)) {
            if (names.stream().noneMatch(name -> name.ticker().equals(twin))) {
                names.addAll(known.namesSince(twin, first));
            }
        }
        return names;
    }

    private String digest(Set<ActionHistory.Name> names, long since) {
        LocalDate first = MarketCalendar.date(since);
        List<ListedAction> actions = names.stream()
                .flatMap(history::under)
                .distinct()
                .filter(action -> types.matcher(action.type()).find())
                .toList();
        String applied = actions.stream()
                .filter(action ->
                        !action.date().isBefore(first) && !action.date().isAfter(today))
                .map(action -> action.date() + " " + action.terms())
                .sorted()
                .collect(Collectors.joining("\n"));
        boolean sure = names.stream().allMatch(history::isWhole)
                && actions.stream().noneMatch(action -> action.date().equals(today));
        return DigestUtils.sha256Hex(applied).substring(0, 16) + (sure ? "" : UNSURE);
    }

    private static String adjustment(Query query) {
        return query.parameters().getOrDefault(Parameter.ADJUSTMENT, "raw");
    }
}
