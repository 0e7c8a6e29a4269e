package io.tickyard.simulator.data;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.replies.Json;
import java.time.LocalDate;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** What one corporate action does to the bars before its ex-date. */
record Adjustment(LocalDate exDate, double price, double size) {
    private static final double LEFT_BY_A_SPIN_OFF = 0.95;

    /**
     * Returns the adjustment for an action of this security, if it is of a wanted kind and has the terms for one.
     *
     * @param close the security's raw close on a day
     */
    static Optional<Adjustment> of(
            CorporateAction action, Security security, Set<String> kinds, ToDoubleFunction<LocalDate> close) {
        JsonNode terms = Json.parseLeniently(action.row().json());
        String day = terms.path("ex_date").asText();
        if (!day.matches("\\d{4}-\\d\\d-\\d\\d")) {
            return Optional.empty();
        }
        LocalDate exDate = LocalDate.parse(day);
        String ticker =
                terms.path(terms.has("symbol") ? "symbol" : "source_symbol").asText();
        // A reverse split that renames is listed under the ticker that it ends.
        if (!security.has(ticker, terms.path("new_symbol").asText().isEmpty() ? exDate : exDate.minusDays(1))) {
            return Optional.empty();
        }
        double rate = terms.path("rate").asDouble();
        return switch (action.row().key()) {
            case "forward_splits", "reverse_splits" ->
                Optional.of(ofShares(
                                exDate,
                                terms.path("new_rate").asDouble(1)
                                        / terms.path("old_rate").asDouble(1)))
                        .filter(unused -> kinds.contains("split"));
            case "stock_dividends" -> Optional.of(ofShares(exDate, 1 + rate)).filter(unused -> kinds.contains("split"));
            case "cash_dividends" ->
                Optional.of(new Adjustment(exDate, 1 / (1 + rate / close.applyAsDouble(exDate)), 1))
                        .filter(unused -> kinds.contains("dividend"));
            case "spin_offs" ->
                Optional.of(new Adjustment(exDate, LEFT_BY_A_SPIN_OFF, 1)).filter(unused -> kinds.contains("spin-off"));
            default -> Optional.empty();
        };
    }

    private static Adjustment ofShares(LocalDate exDate, double shares) {
        return new Adjustment(exDate, 1 / shares, shares);
    }
}
