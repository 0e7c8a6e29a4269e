package io.tickyard.platform;

import io.tickyard.alpaca.AlpacaSettings;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;

/**
 * Where this service gets its market data.
 *
 * @param source what jobs and files say of their rows: {@code alpaca}, or {@code simulator}
 */
public record Upstream(String source, AlpacaSettings settings) {
    @Configuration(proxyBeanMethods = false)
    @Profile("!demo")
    static class Real {
        @Bean
        Upstream upstream(AlpacaProperties alpaca) {
            return new Upstream(
                    "alpaca",
                    alpaca.at(alpaca.endpoint(), alpaca.tradingEndpoint(), alpaca.keyId(), alpaca.secretKey()));
        }
    }
}
