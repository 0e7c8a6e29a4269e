package io.tickyard.demo;

import io.tickyard.platform.AlpacaProperties;
import io.tickyard.platform.Upstream;
import io.tickyard.simulator.AlpacaSimulator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;

/** Puts a simulator in Alpaca's place. Real keys, if any are set, are not used. */
@Configuration(proxyBeanMethods = false)
@Profile("demo")
class DemoConfiguration {
    @Bean
    AlpacaSimulator simulator() {
        return AlpacaSimulator.start();
    }

    @Bean
    Upstream upstream(AlpacaSimulator simulator, AlpacaProperties alpaca) {
        return new Upstream(
                "simulator", alpaca.at(simulator.url().toString(), AlpacaSimulator.KEY_ID, AlpacaSimulator.SECRET_KEY));
    }
}
