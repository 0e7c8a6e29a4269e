package io.tickyard.securities;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ListMultimap;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.ListedAction;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.Symbols;
import io.tickyard.storage.columns.Batch;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * What Alpaca's assets and corporate actions say of tickers. It gives names and reasons, but has too many gaps to decide
 * whose a row is.
 *
 * @param changes by each ticker that they name, oldest first
 */
record AlpacaRegister(long day, ListMultimap<String, Asset> assets, ListMultimap<String, Change> changes) {
    static final AlpacaRegister NONE = new AlpacaRegister(0, ImmutableListMultimap.of(), ImmutableListMultimap.of());

    private static final String TYPES = ListedAction.RENAMING + "," + ListedAction.ENDING;

    record Asset(String id, @Nullable String name, boolean active) {}

    /**
     * An action after which a security no longer has a ticker.
     *
     * @param next its new one, after a rename
     * @param value the cash for each share, if the action gives that
     */
    record Change(
            String type,
            long day,
            String ticker,
            @Nullable String next,
            @Nullable Double value) {}

    static AlpacaRegister read(AlpacaClient client, Instant now) throws InterruptedException {
        ListMultimap<String, Asset> assets = ArrayListMultimap.create();
        forEach(
                client,
                QueryParser.parse(Dataset.ASSETS, field -> null, now),
                (rows, row) -> assets.put(
                        Symbols.listed(AssetClass.STOCKS, text(rows, "symbol", row)),
                        new Asset(
                                text(rows, "id", row),
                                (String) rows.column("name").value(row),
                                text(rows, "status", row).equals(Parameter.ACTIVE))));
        Map<String, String> fields = Map.of("start", EpochDays.text(EpochDays.FIRST), "types", TYPES);
        List<Change> all = new ArrayList<>();
        forEach(
                client,
                QueryParser.parse(Dataset.CORPORATE_ACTIONS, fields::get, now),
                (rows, row) -> ListedAction.of(rows, row)
                        .flatMap(action -> change(action, cash(rows, row)))
                        .ifPresent(all::add));
        ListMultimap<String, Change> changes = ArrayListMultimap.create();
        all.stream()
                .sorted(Comparator.comparingLong(Change::day))
                .forEach(change -> Stream.of(change.ticker, change.next)
                        .filter(Objects::nonNull)
                        .forEach(ticker -> changes.put(ticker, change)));
        return new AlpacaRegister(
                EpochDays.of(now), ImmutableListMultimap.copyOf(assets), ImmutableListMultimap.copyOf(changes));
    }

    private static void forEach(AlpacaClient client, Query query, ObjIntConsumer<Batch> rows)
            throws InterruptedException {
        Set<String> unused = SliceReader.forEachRow(client, query, new FetchStats(), rows);
    }

    /** Empty for an action that could have given another ticker, and has not. */
    private static Optional<Change> change(ListedAction action, @Nullable Double cash) {
        boolean renames = action.renames() && !action.target().isEmpty();
        return action.mayRename() && !renames
                ? Optional.empty()
                : Optional.of(new Change(
                        action.type(),
                        action.date().toEpochDay(),
                        action.affected().orElse(""),
                        renames ? action.target() : null,
                        action.type().equals("worthless_removal") ? Double.valueOf(0) : cash));
    }

    private static @Nullable Double cash(Batch actions, int row) {
        return (Double) ObjectUtils.firstNonNull(
                actions.column("cash_rate").value(row), actions.column("rate").value(row));
    }

    private static String text(Batch rows, String column, int row) {
        return Objects.toString(rows.column(column).value(row), "");
    }

    /** These tickers, and those that renames join them to. */
    Set<String> withOtherNames(Collection<String> tickers) {
        Set<String> all = new TreeSet<>();
        for (Deque<String> open = new ArrayDeque<>(tickers); !open.isEmpty(); ) {
            String ticker = open.pop();
            if (all.add(ticker)) {
                changes.get(ticker)
                        .forEach(change -> Stream.of(change.ticker, change.next)
                                .filter(Objects::nonNull)
                                .forEach(open::add));
            }
        }
        return all;
    }
}
