package io.tickyard.demo;

import io.tickyard.market.AssetClass;
import io.tickyard.platform.AlpacaProperties;
import io.tickyard.platform.Upstream;
import io.tickyard.simulator.AlpacaSimulator;
import java.time.LocalDate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;

/** Puts a simulator in Alpaca's place. Real keys, if any are set, are not used. */
@Configuration(proxyBeanMethods = false)
@Profile("demo")
class DemoConfiguration {
    @Bean
    AlpacaSimulator simulator() {
        AlpacaSimulator simulator = AlpacaSimulator.start();
        // A stream should show trades at whatever hour the demo runs, but an audit would find rows of a closed day.
        simulator
                .settings()
                .neverClosesFrom(LocalDate.now(AssetClass.STOCKS.zone()))
                .historyKeepsCalendar(true);
        return simulator;
    }

    @Bean
    Upstream upstream(AlpacaSimulator simulator, AlpacaProperties alpaca) {
        return new Upstream(
                "simulator",
                alpaca.at(simulator.url().toString(), "", AlpacaSimulator.KEY_ID, AlpacaSimulator.SECRET_KEY));
    }
}
