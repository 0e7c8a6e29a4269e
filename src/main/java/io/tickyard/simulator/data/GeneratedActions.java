package io.tickyard.simulator.data;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Generated corporate actions in order of process date. Every 13 weeks a symbol pays a dividend and, six weeks later,
 * has one action of another type, taking the types in turn. The plain stocks of a large market have
 * only the dividends, and a split every thirty years.
 */
final class GeneratedActions implements Series<CorporateAction> {
    private static final int CYCLE_DAYS = 91;
    static final int DAYS_KNOWN_AHEAD = 30;
    private static final int CYCLES_FOR_A_SPLIT = 120;
    private static final int FIRST_MONDAY = 4;
    private static final List<ActionType> OTHER_TYPES = Stream.of(ActionType.values())
            .filter(type -> type != ActionType.CASH_DIVIDEND)
            .toList();

    private record Slot(String symbol, boolean dividend, boolean plain) {}

    private final Map<Integer, List<Slot>> slotsByCycleDay = new HashMap<>();
    private final Noise noise;
    private final long now;

    /** Covers at least the actions that name one of the symbols; with none, those of a fixed set of companies. */
    GeneratedActions(
            Set<String> symbols, Predicate<String> hasData, Predicate<String> isPlain, Noise market, long now) {
        this.noise = market.at("corporate actions");
        this.now = now;
        for (String symbol : symbols.isEmpty() ? Stocks.COMPANIES : withCounterparts(symbols)) {
            if (hasData.test(symbol)) {
                int day = FIRST_MONDAY
                        + 7 * noise.at(symbol).below(0, 13)
                        + noise.at(symbol).below(1, 5);
                schedule(day, new Slot(symbol, true, false));
                schedule(day + 42, new Slot(symbol, false, isPlain.test(symbol)));
            }
        }
    }

    @Override
    public boolean scan(Span span, Predicate<CorporateAction> sink) {
        long first = Math.max(TradingCalendar.FIRST_DAY.toEpochDay(), (span.from() + Nanos.DAY - 1) / Nanos.DAY);
        long last = Math.min(now / Nanos.DAY + DAYS_KNOWN_AHEAD, span.to() / Nanos.DAY);
        return span.walk(first, last, day -> {
            List<Slot> slots = slotsByCycleDay.getOrDefault(day % CYCLE_DAYS, List.of());
            return span.walk(
                    0,
                    slots.size() - 1L,
                    index -> isQuiet(slots.get(index), day) || sink.test(action(slots.get(index), day)));
        });
    }

    private boolean isQuiet(Slot slot, int day) {
        return slot.plain() && !noise.at(slot.symbol()).oneIn(day, CYCLES_FOR_A_SPLIT);
    }

    private void schedule(int day, Slot slot) {
        slotsByCycleDay
                .computeIfAbsent(day % CYCLE_DAYS, unused -> new ArrayList<>())
                .add(slot);
    }

    private CorporateAction action(Slot slot, int day) {
        int turn = Math.floorMod(slot.symbol().hashCode() + day / CYCLE_DAYS, OTHER_TYPES.size());
        ActionType type = slot.dividend()
                ? ActionType.CASH_DIVIDEND
                : slot.plain() ? ActionType.FORWARD_SPLIT : OTHER_TYPES.get(turn);
        return type.generate(
                slot.symbol(),
                LocalDate.ofEpochDay(day),
                noise.at(slot.symbol()).at(day),
                Map.of());
    }

    private static Set<String> withCounterparts(Set<String> symbols) {
        Set<String> all = new TreeSet<>(symbols);
        for (String symbol : symbols) {
            if (symbol.length() > 1
                    && (symbol.endsWith(ActionType.COUNTERPART) || symbol.endsWith(ActionType.WARRANT))) {
                all.add(symbol.substring(0, symbol.length() - 1));
            }
        }
        return all;
    }
}
