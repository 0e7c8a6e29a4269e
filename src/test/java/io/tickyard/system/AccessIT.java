package io.tickyard.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.testing.Api;
import io.tickyard.testing.Secrets;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class AccessIT extends PackagedService {
    /** Set aside for documentation, so no machine has it: even a broken guard could not listen there. */
    private static final String NOT_LOOPBACK = "192.0.2.1";

    @Test
    void listeningBeyondLoopbackWithoutKeysIsRefused() {
        assertThat(service.set("server.address", NOT_LOOPBACK).refusal())
                .contains("tickyard.api-keys", "tickyard.allow-unauthenticated=true");
    }

    @Test
    void withKeysOnlyHealthAndPagesAreOpenAndNoSecretLeaks() throws IOException {
        Api stranger = service.set("tickyard.api-keys", "first-api-key, second-api-key")
                .set("logging.level.io.tickyard", "debug")
                .start()
                .api();
        Api caller = stranger.with("Authorization", "Bearer second-api-key");

        for (String open : List.of("/actuator/health", "/swagger-ui/index.html", "/v3/api-docs", "/v3/api-docs.yaml")) {
            stranger.get(open).expect(200);
        }
        for (String closed :
                List.of("/jobs", "/jobs/x/result", "/tables", "/actuator", "/actuator/prometheus", "/nothing")) {
            stranger.get(closed).problem(401, "UNAUTHORIZED");
            stranger.with("Authorization", "Bearer second-api-ke").get(closed).problem(401, "UNAUTHORIZED");
        }
        assertThat(stranger.post("/jobs/bars", SMALL).header("WWW-Authenticate"))
                .isEqualTo("Bearer");
        caller.run("bars", SMALL).succeeded();
        alpaca.faults().always(Fault.reply(400, "{\"message\":\"bad header " + AlpacaSimulator.SECRET_KEY + "\"}"));
        caller.run("bars", SMALL).failedWith("ALPACA_BAD_REQUEST");

        String[] secrets = {AlpacaSimulator.SECRET_KEY, "second-api-key"};
        assertThat(service.log()
                        + caller.get("/jobs").text()
                        + caller.get("/actuator/prometheus").text())
                .doesNotContain(secrets);
        Secrets.assertNoneIn(service.data(), secrets);
    }

    @Test
    void withoutAlpacaKeysStocksFailAtOnceAndCryptoWorks() {
        Api api = service.set("tickyard.alpaca.key-id", "")
                .set("tickyard.alpaca.secret-key", "")
                .start()
                .api();

        assertThat(api.run("bars", SMALL).failedWith("ALPACA_KEYS_MISSING"))
                .contains("tickyard.alpaca.key-id", "APCA_API_KEY_ID");
        assertThat(alpaca.traffic().requests()).isZero();
        assertThat(api.run("bars", SMALL.replace("'F'", "'btcusd', 'assetClass': 'crypto'"))
                        .succeeded()
                        .rows())
                .isEqualTo(5);
    }
}
