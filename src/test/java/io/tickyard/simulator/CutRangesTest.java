package io.tickyard.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CutRangesTest {
    @Test
    void everyTradeComesWithTheRangeThatHoldsItsTime() {
        Instant start = Instant.parse("2024-03-04T15:00:00Z");
        List<String> symbols = List.of("AAPL");
        try (AlpacaSimulator alpaca = AlpacaSimulator.start()) {
            List<ExpectedRecord> pieces = new ArrayList<>();
            for (int piece = 0; piece < 1200; piece++) {
                Instant from = start.plusMillis(50L * piece);
                Instant to = from.plusMillis(50).minusNanos(1);
                for (ExpectedRecord trade : alpaca.expected(Route.STOCK_TRADES, Map.of(), symbols, from, to)) {
                    assertThat(trade.time()).isBetween(from, to);
                    pieces.add(trade);
                }
            }

            assertThat(pieces)
                    .isNotEmpty()
                    .isEqualTo(alpaca.expected(
                            Route.STOCK_TRADES,
                            Map.of(),
                            symbols,
                            start,
                            start.plusSeconds(60).minusNanos(1)));
        }
    }
}
