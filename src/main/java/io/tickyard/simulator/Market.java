package io.tickyard.simulator;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the rows that a query asks for, recorded or generated. Knows nothing of pages or HTTP. */
record Market(Settings settings, Recordings recordings) {
    /** Returns the names of the query's series in the order they are served: its symbols, or one for all actions. */
    List<String> seriesNames(Query query) {
        return query.route() == Route.CORPORATE_ACTIONS ? List.of("") : query.symbols();
    }

    Series<Row> series(Query query, String name) {
        if (query.route() == Route.CORPORATE_ACTIONS) {
            return actions(query);
        }
        if (query.route().isBars()) {
            return bars(query, name);
        }
        return recordings.ticks(query.route(), name).orElseGet(() -> generatedTicks(query, name));
    }

    private Series<Row> generatedTicks(Query query, String symbol) {
        if (!hasData(symbol)) {
            return Series.empty();
        }
        GeneratedSeries generated = generated(query, symbol);
        return query.route().dataKey().equals("trades") ? generated::trades : generated::quotes;
    }

    private Series<Row> bars(Query query, String symbol) {
        BarSize size = query.barSize();
        Map<BarSize, Recording> recorded = recordings.bars(query.route(), symbol);
        Recording exact = recorded.get(size);
        if (exact != null) {
            return exact;
        }
        Series<Bar> bars =
                recorded.isEmpty() && hasData(symbol) ? generated(query, symbol).bars(size) : Series.empty();
        for (Map.Entry<BarSize, Recording> source : recorded.entrySet()) {
            if (size.isBuiltFrom(source.getKey())) {
                bars = new MergedBars(
                        source.getValue()::bars, size, query.route().asset());
                break;
            }
        }
        return bars.map(bar -> new Row(symbol, bar.time(), size.isIntraday() ? bar.parts() : 1, bar.json()));
    }

    private Series<Row> actions(Query query) {
        Set<String> symbols = Set.copyOf(query.symbols());
        Series<CorporateAction> actions = recordings
                .actions()
                .map(recording -> recording.map(CorporateAction::of))
                .orElseGet(() -> new GeneratedActions(symbols, this::hasData, settings.noise(), query.now()));
        return (span, sink) ->
                actions.scan(span, action -> !query.actions().matches(action, symbols) || sink.test(action.row()));
    }

    private GeneratedSeries generated(Query query, String symbol) {
        Instrument instrument = new Instrument(
                symbol,
                query.route().asset(),
                query.variant(),
                settings.noise(),
                settings.tradesPerDay(symbol).orElse(null),
                settings.neverClosesFrom());
        return new GeneratedSeries(instrument, query.now());
    }

    private boolean hasData(String symbol) {
        return settings.tradesPerDay(symbol).map(trades -> trades > 0).orElse(!symbol.startsWith("ZZ"));
    }
}
