package io.tickyard.simulator;

import io.tickyard.simulator.data.BarSize;
import io.tickyard.simulator.data.Recording;
import io.tickyard.simulator.data.ReplyFile;
import io.tickyard.simulator.data.Row;
import io.tickyard.simulator.data.Series;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Rows to serve in place of generated ones, byte for byte, whatever the feed, currency or adjustment.
 *
 * <p>Each call adds to what was loaded before, and rows are served in order of time. A record can be any text. One with
 * no readable time takes that of the record before it, or after it if it comes first.
 */
public final class Recordings {
    private record Key(Route route, String symbol) {}

    private final Map<Key, Recording> ticks = new HashMap<>();
    private final Map<Key, Map<BarSize, Recording>> bars = new HashMap<>();
    private final Map<Route, Recording> lists = new EnumMap<>(Route.class);
    private final Runnable onChange;
    private @Nullable Recording actions;

    Recordings(Runnable onChange) {
        this.onChange = onChange;
    }

    /** Adds trades, quotes or days of auctions. */
    public synchronized Recordings add(Route route, String symbol, List<String> records) {
        if (route.isBars() || route == Route.CORPORATE_ACTIONS || route.isFlat()) {
            throw new IllegalArgumentException(route + " takes addBars, addCorporateActions or replaceList");
        }
        Key key = new Key(route, symbol);
        ticks.put(
                key,
                ticks.getOrDefault(key, Recording.EMPTY)
                        .plus(symbol, route == Route.STOCK_AUCTIONS ? "d" : "t", records));
        onChange.run();
        return this;
    }

    /** Adds bars. The symbol's other timeframes are then merged from recorded bars where they can be, or else empty. */
    public synchronized Recordings addBars(Route route, String timeframe, String symbol, List<String> records) {
        if (!route.isBars()) {
            throw new IllegalArgumentException(route + " has no timeframe");
        }
        BarSize size = BarSize.parse(timeframe);
        Map<BarSize, Recording> sizes = bars.computeIfAbsent(new Key(route, symbol), unused -> new LinkedHashMap<>());
        sizes.put(size, sizes.getOrDefault(size, Recording.EMPTY).plus(symbol, "t", records));
        onChange.run();
        return this;
    }

    /** Adds corporate actions under any type key, such as {@code cash_dividends}. From then on none are generated. */
    public synchronized Recordings addCorporateActions(String typeKey, List<String> records) {
        actions = Objects.requireNonNullElse(actions, Recording.EMPTY).plus(typeKey, "process_date", records);
        onChange.run();
        return this;
    }

    /** Serves these as all the news, contracts, assets or days of the calendar, in place of what was served before. */
    public synchronized Recordings replaceList(Route route, List<String> records) {
        String time = switch (route) {
            case NEWS -> "updated_at";
            case OPTION_CONTRACTS -> "expiration_date";
            case ASSETS, CALENDAR -> "date";
            default -> throw new IllegalArgumentException(route + " is not one list");
        };
        lists.put(route, Recording.EMPTY.plus("", time, records));
        onChange.run();
        return this;
    }

    /** Adds the records in a saved reply, other than bars. */
    public Recordings addFile(Route route, Path reply) {
        ReplyFile.read(reply, route).forEach((key, records) -> {
            if (route.isFlat()) {
                replaceList(route, records);
            } else if (route == Route.CORPORATE_ACTIONS) {
                addCorporateActions(key, records);
            } else {
                add(route, key, records);
            }
        });
        return this;
    }

    /** Adds the bars in a saved reply. */
    public Recordings addBarsFile(Route route, String timeframe, Path reply) {
        ReplyFile.read(reply, route).forEach((symbol, records) -> addBars(route, timeframe, symbol, records));
        return this;
    }

    /** Forgets all recorded rows. */
    public synchronized void clear() {
        ticks.clear();
        bars.clear();
        lists.clear();
        actions = null;
        onChange.run();
    }

    public synchronized Optional<Series<Row>> ticks(Route route, String symbol) {
        return Optional.ofNullable(ticks.get(new Key(route, symbol)));
    }

    /** Returns a copy of the symbol's recordings by size, in the order they were first added. */
    public synchronized Map<BarSize, Recording> bars(Route route, String symbol) {
        return new LinkedHashMap<>(bars.getOrDefault(new Key(route, symbol), Map.of()));
    }

    public synchronized Optional<Series<Row>> list(Route route) {
        return Optional.ofNullable(lists.get(route));
    }

    public synchronized Optional<Recording> actions() {
        return Optional.ofNullable(actions);
    }
}
