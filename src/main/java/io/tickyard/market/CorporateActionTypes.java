package io.tickyard.market;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Alpaca's names for corporate actions, and the families that stand for several of them. */
final class CorporateActionTypes {
    private static final String ALL = "all";
    private static final Map<String, List<String>> FAMILIES = Map.of(
            "dividend", List.of("cash_dividend", "stock_dividend"),
            "split", List.of("forward_split", "reverse_split", "unit_split"),
            "merger", List.of("cash_merger", "stock_merger", "stock_and_cash_merger"),
            "spinoff", List.of("spin_off"));
    private static final List<String> WITHOUT_FAMILY = List.of(
            "capital_gains_distribution",
            "name_change",
            "partial_call",
            "redemption",
            "reorganization",
            "rights_distribution",
            "worthless_removal");
    private static final List<String> NAMES = Stream.of(
                    List.of(ALL),
                    FAMILIES.keySet(),
                    FAMILIES.values().stream().flatMap(List::stream).toList(),
                    WITHOUT_FAMILY)
            .flatMap(names -> names.stream())
            .sorted()
            .toList();

    private CorporateActionTypes() {}

    /** Alpaca's names joined by commas; empty for every type, those unknown here included. */
    static Optional<String> parse(String text) {
        TreeSet<String> types = new TreeSet<>();
        for (String item : TextLists.split(text)) {
            String name = NAMES.stream()
                    .filter(known -> Choices.fold(item).equals(Choices.fold(known) + "s"))
                    .findFirst()
                    .orElseGet(() -> Choices.parse("types", item, NAMES));
            types.addAll(FAMILIES.getOrDefault(name, List.of(name)));
        }
        return types.isEmpty() || types.contains(ALL) ? Optional.empty() : Optional.of(String.join(",", types));
    }
}
