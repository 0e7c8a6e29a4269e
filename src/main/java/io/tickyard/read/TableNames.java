package io.tickyard.read;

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
import io.tickyard.securities.Asked;
import io.tickyard.securities.Securities;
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
public final class TableNames {
    private static final long ALPACAS_FIRST_TIME =
            TimeRange.midnight(MarketCalendar.FIRST_DAY, AssetClass.STOCKS.zone());

    private final Securities securities;
    private final Upstream upstream;
    private final Clock clock;

    TableNames(Securities securities, Upstream upstream, Clock clock) {
        this.securities = securities;
        this.upstream = upstream;
        this.clock = clock;
    }

    /** Empty unless the rows are Alpaca's bars, trades, quotes or auctions of stocks. */
    public static Optional<Dataset> stocks(OpenSnapshot table) {
        return Dataset.ofLabel(RowKind.of(table.table()).dataset())
                .filter(dataset -> dataset.shape() == Shape.SERIES && dataset.assetClass() == AssetClass.STOCKS);
    }

    Names of(OpenSnapshot table, Wanted wanted) throws InterruptedException {
        Coverage coverage = table.coverage();
        boolean ours = stocks(table).isPresent()
                && upstream.source().equals(RowKind.of(table.table()).source());
        if (!wanted.asof().isBlank()) {
            require(
                    ours && table.keepsCoverage(),
                    "asof: table " + table.name()
                            + " has no stocks that an extraction has fetched from this service's Alpaca.");
            require(
                    !wanted.symbols().isEmpty(),
                    "asof says what symbols mean; name at least one, or leave it out to read all.");
            Asked asked = Asked.of(query(table, wanted, parse(wanted.asof())), Asked.Purpose.READ);
            return Names.of(coverage, wanted, securities.find(asked, coverage, true));
        }
        require(
                ours || stocks(table).isEmpty() || !wanted.hasIds(),
                "columns: security_id is known only of stocks from this service's Alpaca.");
        if (!ours) {
            return Names.asStored(coverage);
        }
        Collection<String> symbols =
                wanted.symbols().isEmpty() ? coverage.symbols().keySet() : wanted.symbols();
        Query query = query(
                table,
                wanted,
                LocalDate.ofInstant(clock.instant(), AssetClass.STOCKS.zone()).toString());
        Asked stored = new Asked(query, Asked.Purpose.READ, List.of(), List.of(), null, null);
        if (!wanted.hasIds()) {
            return Names.asStored(
                    coverage, wanted, new Securities.Found(securities.guess(stored, coverage), List.of()), symbols);
        }
        require(
                !symbols.isEmpty() || table.keepsCoverage(),
                "symbols is missing: table " + table.name()
                        + " keeps no record of its symbols, and security_id needs them first.");
        // A stream's rows are as they traded.
        Asked asked = table.keepsCoverage() ? stored : Asked.of(query.withAsof(Query.TICKER_ALONE), Asked.Purpose.READ);
        return Names.asStored(
                coverage,
                wanted,
                securities.find(asked, coverage, wanted.symbols().isEmpty()),
                symbols);
    }

    /** Those of a sync's symbols, where the table has other holders of them. It makes no request. */
    Names ofSync(OpenSnapshot table, Wanted wanted) {
        Coverage coverage = table.coverage();
        String asof = wanted.asof();
        return asof.isEmpty()
                        || wanted.symbols().stream()
                                .allMatch(symbol -> coverage.aliasesOf(symbol).isEmpty())
                ? Names.asStored(coverage)
                : Names.of(
                        coverage,
                        wanted,
                        new Securities.Found(
                                securities.guess(Asked.of(query(table, wanted, asof), Asked.Purpose.READ), coverage),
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

    private Query query(OpenSnapshot table, Wanted wanted, String asof) {
        Map<String, String> kind = RowKind.of(table.table()).values();
        Map<Parameter, String> parameters = new EnumMap<>(Map.of(Parameter.ASOF, asof));
        Stream.of(Parameter.TIMEFRAME, Parameter.FEED)
                .forEach(field -> parameters.compute(field, (same, none) -> kind.get(field.label())));
        long now = TimeRange.nanos(clock.instant());
        TimeRange range = wanted.range().within(ALPACAS_FIRST_TIME, now).orElse(new TimeRange(now, now));
        return new Query(stocks(table).orElseThrow(), wanted.symbols(), range, parameters, ReadMode.DROPMALFORMED);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw TickyardException.invalid(otherwise);
        }
    }
}
