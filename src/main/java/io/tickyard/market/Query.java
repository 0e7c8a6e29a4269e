package io.tickyard.market;

import java.io.Serializable;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A request for market data with nothing left open: it means the same rows whenever it runs.
 *
 * @param symbols distinct and sorted; empty only for corporate actions, where it means all
 * @param parameters in Alpaca's spelling
 * @param pageSize the most rows to ask for in a page
 */
public record Query(
        Dataset dataset,
        List<String> symbols,
        TimeRange range,
        Map<Parameter, String> parameters,
        ReadMode readMode,
        boolean descending,
        int pageSize)
        implements Serializable {

    public Query {
        symbols = List.copyOf(symbols);
        parameters = Collections.unmodifiableMap(copy(parameters));
    }

    public Optional<Timeframe> timeframe() {
        return Optional.ofNullable(parameters.get(Parameter.TIMEFRAME)).map(Timeframe::parse);
    }

    public List<Column> columns() {
        return readMode == ReadMode.PERMISSIVE
                ? Stream.concat(dataset.columns().stream(), Stream.of(Column.CORRUPT_RECORD))
                        .toList()
                : dataset.columns();
    }

    public Query withSymbols(List<String> newSymbols) {
        return new Query(dataset, newSymbols, range, parameters, readMode, descending, pageSize);
    }

    public Query withRange(TimeRange newRange) {
        return new Query(dataset, symbols, newRange, parameters, readMode, descending, pageSize);
    }

    /** Empty unless the symbols are stocks' tickers. */
    public Optional<String> asof() {
        return Optional.ofNullable(parameters.get(Parameter.ASOF));
    }

    public Query withAsof(String newAsof) {
        Map<Parameter, String> changed = copy(parameters);
        changed.put(Parameter.ASOF, newAsof);
        return new Query(dataset, symbols, range, changed, readMode, descending, pageSize);
    }

    public Query withPaging(boolean newDescending, int newPageSize) {
        return new Query(dataset, symbols, range, parameters, readMode, newDescending, newPageSize);
    }

    /** The unadjusted bars over the same symbols, range and feed. */
    public Query asBars(Timeframe timeframe) {
        Map<Parameter, String> kept = copy(parameters);
        kept.remove(Parameter.ADJUSTMENT);
        kept.remove(Parameter.CURRENCY);
        kept.put(Parameter.TIMEFRAME, timeframe.toString());
        Dataset bars = Dataset.of(dataset.assetClass(), RecordKind.BARS);
        return new Query(bars, symbols, range, kept, ReadMode.DROPMALFORMED, false, RecordKind.BARS.largestPage());
    }

    private static Map<Parameter, String> copy(Map<Parameter, String> parameters) {
        Map<Parameter, String> copy = new EnumMap<>(Parameter.class);
        copy.putAll(parameters);
        return copy;
    }
}
