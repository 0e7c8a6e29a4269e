package io.tickyard.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Hold;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.streams.TestStream;
import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.Python;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;

/** Brings troubles about. */
final class Troubles {
    private static final int STREAMED_TRADES = 4000;

    private static final List<Fault> BAD_REPLIES = List.of(
            Fault.tooManyRequests(),
            Fault.serverError(502),
            Fault.connectionReset(),
            Fault.truncatedBody(),
            Fault.badGzip(),
            Fault.notJson(),
            Fault.missingDataKey(),
            Fault.emptyPage());

    private final Site site;
    private final Random random;
    private final Diary diary;
    private int streams;

    Troubles(Site site, Random random, Diary diary) {
        this.site = site;
        this.random = random;
        this.diary = diary;
    }

    Kept anyTable() {
        return Kept.any(random);
    }

    /** One or two of the night's first requests for bars go wrong. */
    Injection spoilReplies() {
        Fault fault = BAD_REPLIES.get(random.nextInt(BAD_REPLIES.size()));
        diary.note(fault.toString());
        AtomicInteger spared = new AtomicInteger(random.nextInt(3));
        return site.alpaca
                .faults()
                .next(
                        1 + random.nextInt(2),
                        fault,
                        Tampering.requestsFor(Route.STOCK_BARS).and(request -> spared.getAndDecrement() <= 0));
    }

    Injection takeAlpacaDown() {
        return site.alpaca.faults().always(random.nextBoolean() ? Fault.serverError(503) : Fault.connectionReset());
    }

    /** Returns PyIceberg, waiting to harm the table just after the due time. */
    Command startOutsideWriter(Kept table, Instant due) {
        String harm = table != Kept.MINUTE && random.nextBoolean() ? "double" : "delete";
        diary.note("PyIceberg is to " + harm + " rows of " + table.label());
        List<String> words = new ArrayList<>(List.of("env"));
        site.time.environment().forEach((name, value) -> words.add(name + "=" + value));
        words.addAll(List.of(
                Python.executable(),
                "src/test/python/outside_writer.py",
                site.service.data().resolve("tickyard.db").toString(),
                table.label(),
                harm,
                String.valueOf(due.getEpochSecond() + 1 + random.nextDouble())));
        Command writer = new Command(words);
        Site.soon()
                .until(() -> writer.log().contains("ready") || !writer.process().isAlive());
        return writer;
    }

    /** One sync is kept waiting for Alpaca, and the others are anywhere up to their commit and beyond. */
    void killInASync(Instant due) throws IOException {
        try (Hold hold = site.alpaca.faults().hold(anyTable()::asks)) {
            site.time.advanceTo(due);
            Site.soon().pollInterval(Duration.ofMillis(5)).until(() -> hold.waiting() > 0);
            killWithin(500);
        }
    }

    void killAtTheDueTime(Instant due) throws IOException {
        site.time.advanceTo(due);
        killWithin(350);
    }

    /** Either in what runs by itself, which a day's passing sets off, or in a job. */
    void killInUpkeep(Instant due) throws IOException {
        String operation =
                List.of("compact", "expireSnapshots", "rewriteManifests").get(random.nextInt(3));
        if (random.nextBoolean() && seesUpkeepAt(due)) {
            killWithin(20);
            return;
        }
        Api.Job job = new Api.Job(
                site.api(),
                site.api()
                        .post("/tables/minute/maintenance", "{'operation': '" + operation + "'}")
                        .expect(202)
                        .json());
        Site.soon()
                .pollInterval(Duration.ofMillis(2))
                .until(() -> !job.poll().state().equals("QUEUED"));
        killWithin(100);
    }

    /** A visit with nothing to do can be too short to be seen. */
    private boolean seesUpkeepAt(Instant due) throws IOException {
        site.time.advanceTo(due);
        for (long began = System.nanoTime(); System.nanoTime() - began < 5_000_000_000L; ) {
            if (site.hasThread("upkeep-")) {
                return true;
            }
        }
        return false;
    }

    /** The stream must end, after the restart, with each of its trades once. */
    void killInAStream() {
        String table = "live_" + ++streams;
        TestStream stream = TestStream.start(site.api(), """
                {'source': {'type': 'generator', 'batchSize': 100, 'interval': '100ms', 'batchCount': %d},
                 'table': '%s', 'trigger': '200ms'}""".formatted(STREAMED_TRADES / 100, table));
        Site.soon().until(() -> stream.json().path("state").asText().equals("RUNNING"));
        killWithin(3500);
        TestStream resumed = new TestStream(site.service.start().api(), stream.id());
        resumed.untilState("COMPLETED");
        assertThat(new TableApi(site.api(), table)
                        .read("columns=id&format=csv")
                        .expect(200)
                        .text()
                        .lines()
                        .skip(1)
                        .map(Long::valueOf)
                        .sorted())
                .isEqualTo(LongStream.rangeClosed(1, STREAMED_TRADES).boxed().toList());
        assertThat(resumed.read("flattenedTopic")).hasSize(STREAMED_TRADES);
    }

    private void killWithin(int millis) {
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis((long) (random.nextDouble() * millis)));
        site.service.kill();
        site.requireNoErrorLogged();
        diary.count("SIGKILLs");
    }
}
