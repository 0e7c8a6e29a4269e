package io.tickyard.system;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceProcess;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;

/** A simulator, and the packaged service beside it, not yet started. */
abstract class PackagedService {
    static final String SMALL = "{'symbols': 'F', 'timeframe': '1Day', 'start': '2024-03-04', 'end': '2024-03-08'}";

    final AlpacaSimulator alpaca = AlpacaSimulator.start();
    final ServiceProcess service = new ServiceProcess(alpaca.url());

    @AfterEach
    void stop() {
        service.close();
        alpaca.close();
    }

    static ConditionFactory soon() {
        return Awaitility.await().atMost(Duration.ofSeconds(90)).pollInterval(Duration.ofMillis(10));
    }

    /** Hour bars take many pages for few rows, which keeps an audit of every row quick. */
    static String hourBars(List<String> symbols) {
        return "{'symbols': '" + String.join(",", symbols)
                + "', 'timeframe': '1Hour', 'start': '2024-01-01', 'end': '2024-12-31'}";
    }

    List<Map<String, Object>> expectedHourBars(List<String> symbols) {
        return Expected.days(
                alpaca, Route.STOCK_BARS, Map.of("timeframe", "1Hour"), symbols, "2024-01-01", "2024-12-31");
    }
}
