package io.tickyard.simulator.data;

import java.time.LocalDate;
import java.util.List;
import java.util.StringJoiner;

/** Makes a day's auctions, at the open and the close of its bar. */
final class Auctions {
    private static final long OPENING = 570 * Nanos.MINUTE;

    private Auctions() {}

    /** Returns the day with the prints that have happened by {@code now}. Without any, its weight is 0. */
    static Row of(String symbol, Bar day, long now) {
        LocalDate date = Asset.STOCK.dateOf(day.time());
        Noise noise = new Noise(day.time()).at(symbol);
        String opening = prints(day.time() + OPENING, day.open(), List.of("O", "Q"), noise.at(0), now);
        String closing = prints(
                day.time() + 60 * Nanos.MINUTE * TradingCalendar.closingHour(date),
                day.close(),
                List.of("6", "M"),
                noise.at(1),
                now);
        return new Row(
                symbol,
                day.time(),
                opening.equals("null") ? 0 : 1,
                "{\"c\":" + closing + ",\"d\":\"" + date + "\",\"o\":" + opening + "}");
    }

    /** The auction trade, and then the exchange's official price, which repeats its size. */
    private static String prints(long bell, double price, List<String> conditions, Noise noise, long now) {
        StringJoiner prints = new StringJoiner(",", "[", "]").setEmptyValue("null");
        long time = bell;
        for (String condition : conditions) {
            time += 1 + noise.below(time, 900_000_000);
            if (time <= now) {
                prints.add(new RecordText(time)
                        .text("c", condition)
                        .decimal("p", price)
                        .integer("s", 100 + noise.below(0, 900_000))
                        .letter("x", 'Q')
                        .finish());
            }
        }
        return prints.toString();
    }
}
