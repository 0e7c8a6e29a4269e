package io.tickyard;

import java.time.Clock;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
@EnableScheduling
public class Tickyard {
    public static void main(String[] arguments) {
        SpringApplication.run(Tickyard.class, arguments);
    }

    @Bean
    Clock clock() {
        return Clock.systemUTC();
    }
}
