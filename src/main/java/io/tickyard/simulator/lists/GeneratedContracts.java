package io.tickyard.simulator.lists;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.simulator.data.Asset;
import io.tickyard.simulator.data.Instrument;
import io.tickyard.simulator.data.Market;
import io.tickyard.simulator.data.Nanos;
import io.tickyard.simulator.data.Noise;
import io.tickyard.simulator.data.Row;
import io.tickyard.simulator.data.Series;
import io.tickyard.simulator.data.Span;
import io.tickyard.simulator.replies.Json;
import io.tickyard.simulator.replies.RowRequest;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.Predicate;

/** Chains in order of expiry: every Friday from January 2024 to eight weeks ahead. An expired contract is inactive. */
record GeneratedContracts(Market market, RowRequest query) implements Series<Row> {
    private static final LocalDate FIRST_EXPIRY = LocalDate.of(2024, 1, 19);
    private static final int DAYS_AHEAD = 56;
    private static final int LOWEST_STRIKE = 100_000;
    private static final int STRIKE_STEP = 2_500;

    @Override
    public boolean scan(Span span, Predicate<Row> sink) {
        LocalDate today = Asset.STOCK.dateOf(query.now());
        boolean active = query.parameters().getOrDefault("status", "active").equals("active");
        List<String> underlyings = (query.symbols().isEmpty() ? Instrument.wellKnownStocks() : query.symbols())
                .stream()
                        .filter(symbol -> symbol.matches("[A-Z]{1,5}") && market.hasData(symbol))
                        .sorted()
                        .toList();
        int each = 2 * market.settings().strikes();
        long first = Math.max(FIRST_EXPIRY.toEpochDay(), (span.from() + Nanos.DAY - 1) / Nanos.DAY);
        return span.walk(first, Math.min(today.toEpochDay() + DAYS_AHEAD, span.to() / Nanos.DAY), epochDay -> {
            LocalDate expiry = LocalDate.ofEpochDay(epochDay);
            return expiry.getDayOfWeek() != DayOfWeek.FRIDAY
                    || expiry.isBefore(today) == active
                    || span.walk(
                            0,
                            (long) underlyings.size() * each - 1,
                            i -> sink.test(contract(
                                    underlyings.get(i / each),
                                    expiry,
                                    i % 2 == 0,
                                    LOWEST_STRIKE + i % each / 2 * STRIKE_STEP,
                                    active)));
        });
    }

    /** @param strike in thousandths of a dollar */
    private static Row contract(String underlying, LocalDate expiry, boolean call, int strike, boolean active) {
        String symbol = underlying
                + expiry.format(DateTimeFormatter.BASIC_ISO_DATE).substring(2)
                + (call ? "C" : "P")
                + Integer.toString(100_000_000 + strike).substring(1);
        String price = BigDecimal.valueOf(strike, 3).stripTrailingZeros().toPlainString();
        Noise noise = new Noise(0).at(symbol);
        boolean traded = !noise.oneIn(0, 3);
        String day = traded ? expiry.minusDays(DAYS_AHEAD + 1).toString() : null;
        ObjectNode record = Json.MAPPER
                .createObjectNode()
                .put("id", GeneratedAssets.id(symbol))
                .put("symbol", symbol)
                .put("name", underlying + " " + expiry + " " + price + (call ? " Call" : " Put"))
                .put("status", active ? "active" : "inactive")
                .put("tradable", active)
                .put("expiration_date", expiry.toString())
                .put("root_symbol", underlying)
                .put("underlying_symbol", underlying)
                .put("underlying_asset_id", GeneratedAssets.id(underlying))
                .put("type", call ? "call" : "put")
                .put("style", "american")
                .put("strike_price", price)
                .put("multiplier", "100")
                .put("size", "100")
                .put("open_interest", traded ? String.valueOf(noise.below(1, 9000)) : null)
                .put("open_interest_date", day)
                .put("close_price", traded ? String.valueOf((1 + noise.below(2, 4000)) / 100.0) : null)
                .put("close_price_date", day);
        record.putArray("deliverables")
                .addObject()
                .put("type", "equity")
                .put("symbol", underlying)
                .put("amount", "100");
        return new Row("", expiry.toEpochDay() * Nanos.DAY, 1, record.toString());
    }
}
