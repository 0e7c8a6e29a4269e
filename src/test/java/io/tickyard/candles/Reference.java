package io.tickyard.candles;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Candles the slow and obvious way: sort, group, and add up in decimal. It shares no code with the service. */
final class Reference {
    record Trade(String symbol, Instant time, BigInteger id, BigDecimal price, long size) {
        String csv() {
            return symbol + "," + time + "," + id + "," + price + "," + size + "\n";
        }
    }

    static final String HEADER = "symbol,time,id,price,size\n";

    private Reference() {}

    /** Shuffled trades over the three days around New York's change to summer time, with many ties in time. */
    static List<Trade> trades(long seed, int count) {
        Random random = new Random(seed);
        Instant start = Instant.parse("2024-03-09T00:00:00Z");
        List<Trade> trades = new ArrayList<>();
        Instant time = start;
        String symbol = "S0";
        for (int i = 0; i < count; i++) {
            if (random.nextInt(4) > 0) {
                symbol = "S" + random.nextInt(5);
                time = start.plusSeconds(random.nextInt(3 * 86_400))
                        .plusNanos(random.nextBoolean() ? 0 : random.nextInt(1_000_000_000));
            }
            BigInteger id =
                    new BigInteger(1 + random.nextInt(44), random).shiftLeft(20).add(BigInteger.valueOf(i));
            trades.add(new Trade(
                    symbol, time, id, BigDecimal.valueOf(90_000 + random.nextInt(20_000), 3), 1 + random.nextInt(500)));
        }
        Collections.shuffle(trades, random);
        return trades;
    }

    static List<Map<String, Object>> candles(List<Trade> trades, Duration width, ZoneId zone, Integer decimals) {
        Map<List<Object>, List<Trade>> groups = trades.stream()
                .sorted(Comparator.comparing(Trade::symbol)
                        .thenComparing(Trade::time)
                        .thenComparing(Trade::id))
                .collect(Collectors.groupingBy(
                        trade -> List.of(trade.symbol, start(trade.time, width, zone)),
                        LinkedHashMap::new,
                        Collectors.toList()));
        Function<BigDecimal, Double> round =
                price -> (decimals == null ? price : price.setScale(decimals, RoundingMode.HALF_UP)).doubleValue();
        List<Map<String, Object>> candles = new ArrayList<>();
        groups.forEach((key, group) -> {
            List<BigDecimal> prices = group.stream().map(Trade::price).toList();
            long volume = group.stream().mapToLong(Trade::size).sum();
            BigDecimal turnover = group.stream()
                    .map(trade -> trade.price.multiply(BigDecimal.valueOf(trade.size)))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
            candles.add(Map.of(
                    "symbol", key.get(0),
                    "time", key.get(1),
                    "open", round.apply(prices.get(0)),
                    "high", round.apply(Collections.max(prices)),
                    "low", round.apply(Collections.min(prices)),
                    "close", round.apply(prices.get(prices.size() - 1)),
                    "volume", volume,
                    "trade_count", (long) group.size(),
                    "vwap", round.apply(turnover.divide(BigDecimal.valueOf(volume), 40, RoundingMode.HALF_EVEN))));
        });
        return candles;
    }

    private static Instant start(Instant time, Duration width, ZoneId zone) {
        Instant midnight = LocalDate.ofInstant(time, zone).atStartOfDay(zone).toInstant();
        return width.toDays() == 1
                ? midnight
                : midnight.plus(
                        width.multipliedBy(Duration.between(midnight, time).dividedBy(width)));
    }
}
