package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.tickyard.market.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Finds the common columns in a corporate action of any type. Each column takes the first of its fields that the
 * action has, so a type that Alpaca adds later maps without a change here.
 */
final class ActionMapping implements RecordMapping {
    private static final Map<String, List<String>> SOURCES = Map.of(
            "symbol", List.of("symbol", "acquiree_symbol", "source_symbol", "old_symbol", "new_symbol"),
            "ca_sub_type", List.of("sub_type", "lottery_type"),
            "initiating_symbol", List.of("acquirer_symbol", "source_symbol", "old_symbol", "symbol"),
            "target_symbol", List.of("acquiree_symbol", "new_symbol"),
            "date", List.of("ex_date", "effective_date", "process_date"),
            "rate", List.of("rate", "price"),
            "special_date", List.of("due_bill_redemption_date", "due_bill_off_date", "expiration_date", "lottery_date"),
            "declared_date", List.of("declared_date", "declaration_date"),
            "old_rate", List.of("old_rate", "acquiree_rate", "source_rate"),
            "new_rate", List.of("new_rate", "acquirer_rate"));

    @Override
    public JsonNode value(Column column, TreeRecord action) {
        return switch (column.name()) {
            // A reply lists a type under its plural.
            case "ca_type" -> TextNode.valueOf(action.list().replaceFirst("s$", ""));
            case "details" -> TextNode.valueOf(action.text());
            case "rate" -> rate(action.fields());
            default -> value(column.name(), action.fields());
        };
    }

    @Override
    public List<String> symbols(TreeRecord action) {
        List<String> symbols = new ArrayList<>();
        collectSymbols(action.fields(), symbols);
        return symbols;
    }

    @Override
    public List<String> ownSymbols(TreeRecord action) {
        return Stream.ofNullable(value(Column.SYMBOL, action).textValue()).toList();
    }

    /** A capital gain has only its two parts. One that is no number is passed on, to be rejected. */
    private static JsonNode rate(JsonNode action) {
        JsonNode rate = value("rate", action);
        if (!rate.isMissingNode()) {
            return rate;
        }
        return Stream.of("long_term_rate", "short_term_rate")
                .map(part -> value(part, action))
                .filter(part -> !part.isMissingNode())
                .reduce((one, other) -> one.isNumber() && other.isNumber()
                        ? DecimalNode.valueOf(one.decimalValue().add(other.decimalValue()))
                        : one.isNumber() ? other : one)
                .orElse(rate);
    }

    private static JsonNode value(String column, JsonNode action) {
        for (String field : SOURCES.getOrDefault(column, List.of(column))) {
            JsonNode value = action.path(field);
            if (action.hasNonNull(field) && !value.equals(TextNode.valueOf(""))) {
                return value;
            }
        }
        boolean special = column.equals("ca_sub_type") && action.path("special").booleanValue();
        return special ? TextNode.valueOf("special") : MissingNode.getInstance();
    }

    /** Every symbol that an action names, at any depth. */
    private static void collectSymbols(JsonNode node, List<String> symbols) {
        node.properties().forEach(field -> {
            if (field.getKey().endsWith("symbol") && field.getValue().isTextual()) {
                symbols.add(field.getValue().textValue());
            }
        });
        node.forEach(child -> collectSymbols(child, symbols));
    }
}
