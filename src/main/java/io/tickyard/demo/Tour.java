package io.tickyard.demo;

import io.tickyard.market.MarketCalendar;
import io.tickyard.platform.web.Greeting;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Injection;
import java.time.Clock;
import java.time.LocalDate;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.annotation.Profile;
import org.springframework.context.event.EventListener;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;

/** Runs the demo's schedule through the public API, and prints what it made and where to go next. */
@Component
@Profile("demo")
final class Tour {
    private final Greeting service;
    private final AlpacaSimulator simulator;
    private final Clock clock;
    private final String key;

    Tour(
            Greeting service,
            AlpacaSimulator simulator,
            Clock clock,
            @Value("${tickyard.api-keys[0]:${tickyard.api-keys:}}") String keys) {
        this.service = service;
        this.simulator = simulator;
        this.clock = clock;
        this.key = keys.replaceFirst(",.*", "").strip();
    }

    @EventListener(ApplicationReadyEvent.class)
    void run() {
        RestClient api = RestClient.builder()
                .requestFactory(new JdkClientHttpRequestFactory())
                .baseUrl(service.url())
                .defaultHeaders(headers -> headers.setBearerAuth(key))
                .build();
        Injection badTick = BadTick.plant(
                simulator,
                "AAPL",
                Stream.iterate(LocalDate.now(clock).minusMonths(2), day -> day.minusDays(1))
                        .filter(MarketCalendar.RULES::isTradingDay)
                        .findFirst()
                        .orElseThrow());
        try {
            // After a restart, the schedule may be catching up already. That answers 409.
            api.post().uri("/schedules/nightly/run?wait=2m").exchange((request, reply) -> reply.getStatusCode());
        } finally {
            badTick.clear();
        }
        String rows = api.get()
                .uri("/tables/daily/rows?symbols=AAPL&columns=symbol,time,open,close,volume&limit=3&format=csv")
                .exchange((request, reply) -> reply.bodyTo(String.class));
        System.out.println("""

                The schedule "nightly" keeps the table "daily" current with SIMULATED bars, and audits it. One bar is wrong on purpose.

                %2$s
                Open       %1$s for the table's chart, its schedule and the audit's finding
                One call   curl '%1$s/data/bars?symbols=AAPL&timeframe=1Day&start=2024-01-01&format=csv'
                Live data  curl %1$s/streams -H 'Content-Type: application/json' \\
                               -d '{"source": {"type": "alpaca", "feed": "sip", "symbols": ["AAPL"]}, "trigger": "2s"}'
                Try more   %1$s/swagger-ui.html
                Serving until Ctrl-C.""".formatted(service.url(), rows));
    }
}
