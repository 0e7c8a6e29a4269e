package io.tickyard.read.rows;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RelativeTimes;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Times;
import io.tickyard.platform.Upstream;
import io.tickyard.securities.Securities;
import io.tickyard.securities.WantedSecurities;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Asks the list of securities what the symbols of a read of a table mean. */
@Component
public final class SymbolLookup {
    private static final long ALPACAS_FIRST_TIME =
            TimeRange.midnight(MarketCalendar.FIRST_DAY, AssetClass.STOCKS.zone());

    private final Securities securities;
    private final Upstream upstream;
    private final Clock clock;

    SymbolLookup(Securities securities, Upstream upstream, Clock clock) {
        this.securities = securities;
        this.upstream = upstream;
        this.clock = clock;
    }

    /** Empty unless the rows are Alpaca's bars, trades, quotes or auctions of stocks. */
    public static Optional<Dataset> stocks(OpenSnapshot table) {
        return Dataset.ofLabel(RowKind.of(table.table()).dataset())
                .filter(dataset -> dataset.shape() == Shape.SERIES && dataset.assetClass() == AssetClass.STOCKS);
    }

    SymbolSources of(OpenSnapshot table, Read read) throws InterruptedException {
        Coverage coverage = table.coverage();
        boolean ours = stocks(table).isPresent()
                && upstream.source().equals(RowKind.of(table.table()).source());
        if (!read.asof().isBlank()) {
            require(
                    ours && table.keepsCoverage(),
                    "asof: table " + table.name()
                            + " has no stocks that an extraction has fetched from this service's Alpaca.");
            require(
                    !read.symbols().isEmpty(),
                    "asof says what symbols mean; name at least one, or leave it out to read all.");
            WantedSecurities asked =
                    WantedSecurities.of(query(table, read, parse(read.asof())), WantedSecurities.Purpose.READ);
            return SymbolSources.of(coverage, read, securities.find(asked, coverage, true));
        }
        require(
                ours || stocks(table).isEmpty() || !read.hasIds(),
                "columns: security_id is known only of stocks from this service's Alpaca.");
        if (!ours) {
            return SymbolSources.asStored(coverage);
        }
        Collection<String> symbols =
                read.symbols().isEmpty() ? coverage.symbols().keySet() : read.symbols();
        Query query = query(
                table,
                read,
                LocalDate.ofInstant(clock.instant(), AssetClass.STOCKS.zone()).toString());
        WantedSecurities stored =
                new WantedSecurities(query, WantedSecurities.Purpose.READ, List.of(), List.of(), null, null);
        if (!read.hasIds()) {
            return SymbolSources.asStored(
                    coverage, read, new Securities.Found(securities.guess(stored, coverage), List.of()), symbols);
        }
        require(
                !symbols.isEmpty() || table.keepsCoverage(),
                "symbols is missing: table " + table.name()
                        + " keeps no record of its symbols, and security_id needs them first.");
        // A stream's rows are as they traded.
        WantedSecurities asked = table.keepsCoverage()
                ? stored
                : WantedSecurities.of(query.withAsof(Query.TICKER_ALONE), WantedSecurities.Purpose.READ);
        return SymbolSources.asStored(
                coverage, read, securities.find(asked, coverage, read.symbols().isEmpty()), symbols);
    }

    /** Those of a sync's symbols, where the table has other holders of them. It makes no request. */
    SymbolSources ofSync(OpenSnapshot table, Read read) {
        Coverage coverage = table.coverage();
        String asof = read.asof();
        return asof.isEmpty()
                        || read.symbols().stream()
                                .allMatch(symbol -> coverage.aliasesOf(symbol).isEmpty())
                ? SymbolSources.asStored(coverage)
                : SymbolSources.of(
                        coverage,
                        read,
                        new Securities.Found(
                                securities.guess(
                                        WantedSecurities.of(query(table, read, asof), WantedSecurities.Purpose.READ),
                                        coverage),
                                List.of()));
    }

    private String parse(String asof) {
        return asof.strip().equals(Query.TICKER_ALONE)
                ? Query.TICKER_ALONE
                : date(asof, clock.instant()).toString();
    }

    public static LocalDate date(String asof, Instant now) {
        return Times.date("asof", RelativeTimes.resolve("asof", asof.strip(), now, AssetClass.STOCKS.zone()));
    }

    private Query query(OpenSnapshot table, Read read, String asof) {
        Map<String, String> kind = RowKind.of(table.table()).values();
        Map<Parameter, String> parameters = new EnumMap<>(Map.of(Parameter.ASOF, asof));
        Stream.of(Parameter.TIMEFRAME, Parameter.FEED)
                .forEach(field -> parameters.compute(field, (same, none) -> kind.get(field.label())));
        long now = TimeRange.nanos(clock.instant());
        TimeRange range = read.range().within(ALPACAS_FIRST_TIME, now).orElse(new TimeRange(now, now));
        return new Query(stocks(table).orElseThrow(), read.symbols(), range, parameters, ReadMode.DROPMALFORMED);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw TickyardException.invalid(otherwise);
        }
    }
}
