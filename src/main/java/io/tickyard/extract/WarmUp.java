package io.tickyard.extract;

import com.google.common.io.Closer;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.Credentials;
import io.tickyard.engine.SparkEngine;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Progress;
import io.tickyard.platform.Upstream;
import io.tickyard.platform.store.DataDirectory;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.time.Duration;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.stereotype.Component;

/**
 * Pays the seconds that a first job costs before the service takes requests. It runs two real extractions against a
 * private simulator on loopback, and throws the rows away.
 */
@Component
@ConditionalOnBooleanProperty(name = "tickyard.warm-up", matchIfMissing = true)
final class WarmUp implements SmartInitializingSingleton {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
    private static final String TRADES = """
            {"symbols": ["AAPL", "IBM"], "start": "2024-03-05 10:00", "end": "2024-03-05 10:20"}""";

    /** The sort starts Spark SQL, which tables, queries and candles need too. */
    private static final String SORTED_BARS = """
            {"symbols": "IBM", "timeframe": "1Day", "start": "2024-03-01", "end": "2024-03-31",
             "output": {"sortBy": "close"}}""";

    private final ExtractJob extraction;
    private final Upstream upstream;
    private final SparkEngine spark;
    private final DataDirectory data;

    WarmUp(ExtractJob extraction, Upstream upstream, SparkEngine spark, DataDirectory data) {
        this.extraction = extraction;
        this.upstream = upstream;
        this.spark = spark;
        this.data = data;
    }

    @Override
    public void afterSingletonsInstantiated() {
        AlpacaClient.of(upstream.settings()).warmUp();
        // Executors on other machines could reach neither the simulator nor the scratch folder.
        if (spark.isCluster()) {
            return;
        }
        Folder scratch = new Folder(data.scratch("warm-up")).folder("warm-up-" + UUID.randomUUID());
        try (AlpacaSimulator simulator = AlpacaSimulator.start()) {
            Upstream local = new Upstream(
                    "simulator",
                    new AlpacaSettings(
                            simulator.url().toString(),
                            "",
                            Credentials.of(AlpacaSimulator.KEY_ID, AlpacaSimulator.SECRET_KEY, "the simulator"),
                            0,
                            8,
                            Duration.ofSeconds(30),
                            0,
                            Duration.ZERO));
            rehearse("trades", TRADES, local, scratch);
            rehearse("bars", SORTED_BARS, local, scratch);
        } catch (IOException | RuntimeException e) {
            LOG.warn("The warm-up failed, so the first job will be slower", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void rehearse(String type, String request, Upstream local, Folder scratch)
            throws IOException, InterruptedException {
        extraction.run(
                new JobContext(
                        "warm-up",
                        type,
                        local.source(),
                        false,
                        request,
                        Progress.NONE,
                        scratch.folder("staging"),
                        scratch.folder("result"),
                        unwatched -> {},
                        Closer.create()),
                local);
        scratch.delete();
    }
}
