package io.tickyard.extract;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.Delivery;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Page;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.connector.planning.Planner;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.TimeRange;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The corporate actions behind adjusted bars, as Alpaca lists them today. Bars fetched under the same actions share a
 * price basis, so a digest of them tells whether stored bars have gone stale: by a new action, a late or a corrected one.
 */
final class PriceBases {
    /** Alpaca filters by process date, which can be months after the day on which prices change, or a little before. */
    private static final int DAYS_PROCESSED_EARLY = 30;

    private static final int DAYS_PROCESSED_LATE = 180;
    private static final List<String> PARTIES = List.of("symbol", "initiating_symbol", "target_symbol");
    private static final List<String> TERMS = List.of("ca_type", "rate", "old_rate", "new_rate");

    private final LocalDate today;
    private final Pattern types;
    private final Map<String, List<Action>> actions = new HashMap<>();
    private final Set<String> unknown = new HashSet<>();

    private record Action(LocalDate date, String terms) {}

    private PriceBases(LocalDate today, String adjustment) {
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

    static boolean matterTo(Query query) {
        return !adjustment(query).equals("raw");
    }

    /** Asks Alpaca for the actions that bear on the query's symbols from {@code since} on. */
    static PriceBases read(AlpacaClient client, FetchStats stats, Query bars, long since, Instant now)
            throws InterruptedException {
        PriceBases bases = new PriceBases(day(TimeRange.nanos(now)), adjustment(bars));
        LocalDate first = day(Math.min(since, TimeRange.nanos(now))).minusDays(DAYS_PROCESSED_EARLY);
        Map<String, String> fields = Map.of(
                "symbols", String.join(",", bars.symbols()),
                "start",
                        Collections.max(List.of(first, LocalDate.EPOCH.plusYears(1)))
                                .toString(),
                "end", bases.today.plusDays(DAYS_PROCESSED_LATE).toString(),
                "types", adjustment(bars).equals("split") ? "split,stock_dividend" : "");
        Query query = QueryParser.parse(Dataset.CORPORATE_ACTIONS, fields::get, now);
        List<Slice> slices =
                new Planner(client, stats, now).plan(query, Integer.MAX_VALUE).slices();
        try (SliceReader reader =
                new SliceReader(client, query, query.columns(), slices, SliceReader.Mode.AS_THEY_COME, 1, stats)) {
            for (Optional<Delivery> next = reader.next(); next.isPresent(); next = reader.next()) {
                if (next.get() instanceof Page page) {
                    bases.take(page.rows());
                    page.rejects().forEach(reject -> bases.unknown.add(String.valueOf(reject.symbol())));
                } else if (next.get() instanceof Delivery.End end) {
                    bases.unknown.addAll(end.findings().refused().keySet());
                }
            }
        }
        return bases;
    }

    private void take(VectorSchemaRoot rows) {
        for (int i = 0; i < rows.getRowCount(); i++) {
            int row = i;
            Function<String, String> text =
                    column -> String.valueOf(rows.getVector(column).getObject(row));
            if (rows.getVector("date").getObject(row) instanceof Integer days
                    && types.matcher(text.apply("ca_type")).find()) {
                Action action = new Action(
                        LocalDate.ofEpochDay(days), TERMS.stream().map(text).collect(Collectors.joining(" ")));
                PARTIES.stream()
                        .map(text)
                        .distinct()
                        .forEach(symbol -> actions.computeIfAbsent(symbol, first -> new ArrayList<>())
                                .add(action));
            }
        }
    }

    /** Whether these are still today's. */
    boolean holdAt(Instant now) {
        return today.equals(day(TimeRange.nanos(now)));
    }

    /**
     * The basis of a symbol's bars from {@code since} on. Empty where it cannot be relied on later: on the day of an
     * action, Alpaca may or may not have applied it yet.
     */
    Optional<String> basis(String symbol, long since) {
        return isSure(symbol) ? Optional.of(fingerprint(symbol, since)) : Optional.empty();
    }

    /** Changes whenever the basis does, and when it becomes sure. */
    String fingerprint(String symbol, long since) {
        LocalDate first = day(since);
        String applied = actions.getOrDefault(symbol, List.of()).stream()
                .filter(action -> !action.date.isBefore(first) && !action.date.isAfter(today))
                .map(action -> action.date + " " + action.terms)
                .sorted()
                .collect(Collectors.joining("\n"));
        return DigestUtils.sha256Hex(applied).substring(0, 16) + (isSure(symbol) ? "" : "?");
    }

    private boolean isSure(String symbol) {
        return !unknown.contains(symbol)
                && actions.getOrDefault(symbol, List.of()).stream().noneMatch(action -> action.date.equals(today));
    }

    private static String adjustment(Query query) {
        return query.parameters().getOrDefault(Parameter.ADJUSTMENT, "raw");
    }

    private static LocalDate day(long nanos) {
        return TimeRange.date(nanos, AssetClass.STOCKS.zone());
    }
}
