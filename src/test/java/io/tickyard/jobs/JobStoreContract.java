package io.tickyard.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.platform.store.StoreIdentity;
import io.tickyard.testing.Api;
import io.tickyard.webhooks.Webhooks;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.jdbc.DataSourceProperties;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** What the store must do on every database. */
abstract class JobStoreContract {
    private static final Instant NOW = Instant.parse("2025-01-15T02:00:00.123456Z");
    private static final Duration KEPT = Duration.ofDays(7);
    private static final List<JobState> ANY_STATE = List.of(JobState.values());

    private JobStore store;
    private JobLedger ledger;
    private StoreIdentity identity;
    private Webhooks webhooks;

    abstract String newDatabase();

    @BeforeEach
    void migrate() throws IOException {
        DataSourceProperties settings = new DataSourceProperties();
        settings.setUrl(newDatabase());
        DataSource database = new DriverManagerDataSource(settings.getUrl());
        Flyway.configure().dataSource(database).load().migrate();
        store = new JobStore(JdbcClient.create(database));
        identity = new StoreIdentity(JdbcClient.create(database), settings);
        webhooks = new Webhooks(
                new StandardEnvironment(),
                JdbcClient.create(database),
                new TransactionTemplate(new JdbcTransactionManager(database)),
                Clock.systemUTC());
        ledger = newLedger();
    }

    private JobLedger newLedger() {
        return new JobLedger(
                store,
                new JobWatch(),
                new JobSettings(1, 3, KEPT),
                Clock.fixed(NOW, ZoneOffset.UTC),
                identity,
                webhooks);
    }

    private static Submission submission(String type, boolean small, String key) {
        Map<String, String> request = Map.of("symbols", "'); DROP TABLE jobs; -- é");
        return new Submission(type, "alpaca", request, request, small, key);
    }

    @Test
    void aJobComesBackAsItWasWrittenInEveryState() {
        Job job = ledger.add(submission("bars", true, null));
        Outcome outcome = new Outcome(
                Api.JSON.convertValue(Map.of("rows", 1L << 40, "bytes", 2, "files", 1), Outcome.Result.class),
                List.of(new Outcome.Warning(WarningCode.END_MOVED, "text")),
                null);

        assertThat(store.find(job.id())).contains(job);
        for (UnaryOperator<Job> change : List.<UnaryOperator<Job>>of(
                queued -> queued.start(NOW),
                running -> running.advance(new Progress(0.5, 10, 2, 1, 30L, "waiting")),
                running -> running.fail(TickyardException.invalid("no"), NOW, KEPT),
                Job::retry,
                queued -> queued.cancel(NOW, KEPT),
                Job::retry,
                queued -> queued.start(NOW),
                running -> running.succeed(outcome, "{}", NOW, KEPT))) {
            Job changed = ledger.change(job.id(), change);
            assertThat(store.find(job.id())).contains(changed);
        }
        assertThatThrownBy(() -> ledger.retry(job.id())).hasMessageContaining("is SUCCEEDED, so it cannot be retried");
    }

    @Test
    void jobsKeepTheirOrderThoughTheClockStandsStill() {
        Job first = ledger.add(submission("bars", true, null));
        Job second = ledger.add(submission("trades", false, null));
        Job third = newLedger().add(submission("bars", true, null));
        Instant later = NOW.plusSeconds(1);

        assertThat(store.list(ANY_STATE, List.of("bars", "trades"), null, later, 2))
                .containsExactly(third, second);
        assertThat(store.list(ANY_STATE, List.of("bars"), null, third.ticket().createdAt(), 9))
                .containsExactly(first);
        assertThat(store.list(List.of(JobState.FAILED), List.of("bars"), null, later, 9))
                .isEmpty();
        assertThat(store.waiting(true, 9)).containsExactly(first.id(), third.id());
    }

    @Test
    void runningJobsReturnToTheQueue() {
        Job job = ledger.add(submission("bars", false, null));
        ledger.change(job.id(), queued -> queued.start(NOW));
        assertThat(store.waiting(false, 9)).isEmpty();

        assertThat(store.requeueRunning()).isOne();
        assertThat(store.waiting(false, 9)).containsExactly(job.id());
    }

    @Test
    void aFullQueueRefusesNewJobsButStillKnowsItsKeys() {
        Job keyed = ledger.add(submission("bars", true, "key"));
        ledger.add(submission("bars", true, null));
        ledger.add(submission("bars", true, null));

        assertThatThrownBy(() -> ledger.add(submission("bars", true, null))).hasMessageContaining("already waiting");
        assertThat(newLedger().add(submission("bars", true, "key"))).isEqualTo(keyed);
        assertThatThrownBy(() -> ledger.add(submission("trades", true, "key"))).hasMessageContaining("another request");
        ledger.remove(keyed.id());
        assertThat(ledger.add(submission("trades", true, "key")).id()).isNotEqualTo(keyed.id());
    }
}
