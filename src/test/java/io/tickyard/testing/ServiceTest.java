package io.tickyard.testing;

import static org.awaitility.Awaitility.await;

import io.tickyard.Tickyard;
import io.tickyard.engine.SparkEngine;
import io.tickyard.securities.Securities;
import io.tickyard.simulator.AlpacaSimulator;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * The base of tests that use the service over HTTP. A JVM can hold only one Spark, so they share one service, and one
 * simulator that is reset before each test. A test that needs other settings starts a {@link ServiceProcess}.
 */
public abstract class ServiceTest {
    protected static final AlpacaSimulator ALPACA = AlpacaSimulator.start();
    protected static final Receiver RECEIVER = new Receiver();
    protected static final Path DATA = Scratch.folder("service");
    protected static final ConfigurableApplicationContext SERVICE = SpringApplication.run(
            Tickyard.class,
            "--server.port=0",
            "--tickyard.data-dir=" + DATA,
            "--tickyard.alpaca.endpoint=" + ALPACA.url(),
            "--tickyard.alpaca.stream-endpoint=" + ALPACA.url().toString().replace("http", "ws"),
            "--tickyard.alpaca.key-id=" + AlpacaSimulator.KEY_ID,
            "--tickyard.alpaca.secret-key=" + AlpacaSimulator.SECRET_KEY,
            "--tickyard.alpaca.timeout=4s",
            "--tickyard.webhooks.named.url=" + RECEIVER.url("named"),
            "--tickyard.webhooks.named.secret=" + Receiver.SECRET,
            "--tickyard.webhooks.flaky.url=" + RECEIVER.url("flaky"),
            "--tickyard.webhooks.alerts.url=" + RECEIVER.url("alerts"),
            "--tickyard.webhooks.alerts.events=job.failed, job.succeeded_with_warnings, schedule.overdue, stream.failed, stream.gap",
            "--tickyard.scheduler.retries=2",
            "--tickyard.scheduler.retry-delay=300ms",
            "--tickyard.upkeep.interval=24h",
            "--logging.level.io.tickyard=warn");
    protected static final Api API =
            new Api(URI.create("http://127.0.0.1:" + SERVICE.getEnvironment().getProperty("local.server.port")));

    /** The tasks of a job that failed or was cancelled outlive it briefly, and their requests are not this test's. */
    @BeforeEach
    protected void resetAlpaca() {
        ALPACA.reset();
        awaitIdle();
        ALPACA.traffic().clear();
        forgetSecurities();
    }

    /** Each test gives its tickers a past of their own. */
    protected static void forgetSecurities() {
        SERVICE.getBean(JdbcTemplate.class).batchUpdate("DELETE FROM securities", "DELETE FROM tickers");
        SERVICE.getBean(Securities.class).reload();
    }

    /** Waits until Spark runs no task, and Alpaca owes no reply. */
    protected static void awaitIdle() {
        TaskSchedulerImpl tasks = (TaskSchedulerImpl)
                SERVICE.getBean(SparkEngine.class).session().sparkContext().taskScheduler();
        await().pollInterval(Duration.ofMillis(5))
                .until(() -> tasks.runningTasksByExecutors().values().forall(count -> count.equals(0))
                        && ALPACA.traffic().inFlight() == 0);
    }
}
