package io.tickyard.monitoring;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Probe;
import io.tickyard.storage.warehouse.Warehouse;
import java.io.IOException;
import java.util.Map;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.actuate.health.Status;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The checks behind readiness, besides Spark's own. Alpaca has none: neither a restart nor a reroute would help. */
@Configuration(proxyBeanMethods = false)
class HealthChecks {
    @Bean
    HealthIndicator storeHealthIndicator(JdbcClient sql) {
        return indicator(new Probe<>(
                "the store", () -> sql.sql("SELECT 1 FROM jobs LIMIT 1").query().singleColumn()));
    }

    /** A full disk passes: callers must still be able to download results, and to delete them to make room. */
    @Bean
    HealthIndicator warehouseHealthIndicator(Warehouse warehouse) {
        return indicator(new Probe<>("the warehouse", () -> {
            try {
                warehouse.health().writeJson("probe.json", Map.of());
            } catch (IOException e) {
                if (TickyardException.from(e).code() != ErrorCode.STORAGE_FULL) {
                    throw e;
                }
            }
            return true;
        }));
    }

    @Bean
    MeterBinder healthMetrics(
            SparkEngine spark,
            @Qualifier("storeHealthIndicator") HealthIndicator store,
            @Qualifier("warehouseHealthIndicator") HealthIndicator warehouse) {
        return registry -> Map.of("spark", spark, "store", store, "warehouse", warehouse)
                .forEach((component, check) -> Gauge.builder("tickyard.health", () -> isUp(check) ? 1 : 0)
                        .description("1 while this part of readiness passes")
                        .tag("component", component)
                        .register(registry));
    }

    private static boolean isUp(HealthIndicator check) {
        return check.health().getStatus().equals(Status.UP);
    }

    private static HealthIndicator indicator(Probe<?> probe) {
        return () ->
                Health.status(probe.get().isPresent() ? Status.UP : Status.DOWN).build();
    }
}
