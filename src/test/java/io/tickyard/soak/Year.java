package io.tickyard.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import io.tickyard.market.MarketCalendar;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ScheduleApi;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** The last trading days of 2024, of which there are 252, night by night. The seed decides all that happens. */
final class Year implements AutoCloseable {
    private final int seed;
    private final List<LocalDate> days;
    private final Diary diary = new Diary();
    private final List<Cost> costs = new ArrayList<>();
    private final Map<Kept, Judge> judges = new EnumMap<>(Kept.class);
    private final Random random;
    private final Site site;
    private final Market market;
    private final Troubles troubles;
    private final Deck<Event> events;
    private final Deck<Trouble> comingTroubles;
    private int nightsOfOutage;
    private int nightsDown;
    private boolean isUp;

    Year(int seed, int nights, List<Trouble> kinds) throws IOException {
        List<LocalDate> all = LocalDate.parse("2024-01-01")
                .datesUntil(LocalDate.parse("2025-01-01"))
                .filter(MarketCalendar.RULES::isTradingDay)
                .toList();
        this.seed = seed;
        days = all.subList(all.size() - nights, all.size());
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        site = new Site(days.get(0).atStartOfDay(Bar.NEW_YORK).toInstant());
        site.alpaca.settings().seed(seed);
        market = new Market(site.alpaca, new Random(random.nextLong()), diary, firstStoredDay());
        troubles = new Troubles(site, new Random(random.nextLong()), diary);
        double years = nights / (double) all.size();
        // Events that come close together are the likeliest to find a fault.
        events = new Deck<>(List.of(Event.values()), nights, Market.CROWD * Math.max(0.5, years), random);
        comingTroubles = new Deck<>(kinds, nights, years, random);
        Stream.of(Kept.values()).forEach(table -> judges.put(table, new Judge(table, market, diary)));
    }

    private LocalDate firstStoredDay() {
        return days.get(0).minusWeeks(2);
    }

    /** @param afterNight gets each night's number, from 1 */
    void run(IntConsumer afterNight) {
        try {
            start();
            Stream.of(Kept.values()).forEach(table -> table.schedule(site.api(), firstStoredDay()));
            for (int night = 0; night < days.size(); night++) {
                pass(night);
                afterNight.accept(night + 1);
            }
            // By now Alpaca gives every day.
            for (Kept table : Kept.values()) {
                audit(table).awaitEnd().succeeded();
                judges.get(table).requireWhole(site.api());
            }
            site.requireNoErrorLogged();
        } catch (AssertionError | IOException | RuntimeException e) {
            throw new AssertionError(
                    "To replay: -Dseed=%d -Dnights=%d -Dcrowd=%d. The data is in %s.\n%s\n%s"
                            .formatted(seed, days.size(), Market.CROWD, site.service.data(), diary, e),
                    e);
        }
    }

    private void start() {
        site.service.start();
        isUp = true;
    }

    private void pass(int night) throws IOException {
        LocalDate day = days.get(night);
        Instant due = day.atTime(20, 30).atZone(Bar.NEW_YORK).toInstant();
        diary.begin(day);
        events.play(night, event -> market.befall(event, day));
        site.alpaca.faults().clear();
        site.alpaca.traffic().clear();
        Optional<Trouble> trouble =
                nightsDown > 0 || nightsOfOutage > 0 || !isUp ? Optional.empty() : comingTroubles.draw(night);
        trouble.ifPresent(kind -> diary.fired(kind, ""));
        long nanos = 0;
        if (nightsDown > 0) {
            nightsDown--;
            site.time.advanceTo(due);
        } else if (nightsOfOutage > 0 || trouble.equals(Optional.of(Trouble.OUTAGE_OF_DAYS))) {
            passInOutage(due);
        } else if (trouble.isEmpty()) {
            nanos = passQuietly(day, due);
        } else {
            passWith(trouble.get(), day, due);
        }
        List<Path> stored = Scratch.filesIn(site.service.data());
        site.time.date(stored);
        costs.add(Cost.of(
                nanos / 1_000_000,
                site.alpaca.traffic().requests(),
                judges.values().stream()
                        .mapToLong(judge -> judge.lastNight().size())
                        .sum(),
                stored));
    }

    /** With a read beside the jobs, and now and then an audit. Returns the nanoseconds that the jobs took. */
    private long passQuietly(LocalDate day, Instant due) throws IOException {
        market.withhold(day);
        site.time.advanceTo(due);
        long began = System.nanoTime();
        if (!isUp) {
            start();
        }
        Kept chosen = Kept.any(random);
        List<Bar.Row> before = judges.get(chosen).lastNight();
        Optional<Api.Job> audit = Optional.of(chosen)
                .filter(any -> random.nextInt(5) == 0 && !before.isEmpty())
                .map(this::audit);
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(random.nextInt(400)));
        List<Bar.Row> read = before.isEmpty() ? before : Bar.read(new TableApi(site.api(), chosen.label()));
        audit.ifPresent(job -> job.awaitEnd().succeeded());
        Map<Kept, List<Api.Job>> jobs = awaitRuns(due);
        long took = System.nanoTime() - began;
        judge(jobs, null);
        if (!before.isEmpty()) {
            judges.get(chosen).requireBetween(before, read);
        }
        readData(day);
        return took;
    }

    /** Some tickers, as of any day so far, must read as Alpaca gives them now. */
    private void readData(LocalDate today) {
        site.alpaca.faults().clear();
        List<String> all = market.tickers();
        List<String> tickers = random.ints(3, 0, all.size())
                .mapToObj(all::get)
                .distinct()
                .sorted()
                .toList();
        String asof = List.of(
                        today.toString(),
                        today.minusDays(random.nextInt(1 + days.indexOf(today))).toString(),
                        "-")
                .get(random.nextInt(3));
        String adjustment = random.nextBoolean() ? "raw" : "all";
        String asked = "/data/bars?timeframe=1Day&symbols=%s&adjustment=%s&asof=%s&start=%s&end=%s"
                .formatted(String.join(",", tickers), adjustment, asof, firstStoredDay(), today);
        diary.note(asked);
        diary.count("reads of /data");
        Expected.assertSameRows(
                site.api().get(asked).rows(),
                Expected.days(
                        site.alpaca,
                        Route.STOCK_BARS,
                        Map.of("timeframe", "1Day", "adjustment", adjustment, "asof", asof),
                        tickers,
                        firstStoredDay().toString(),
                        today.toString()));
    }

    private void passInOutage(Instant due) throws IOException {
        nightsOfOutage = nightsOfOutage > 0 ? nightsOfOutage - 1 : 1 + random.nextInt(2);
        troubles.takeAlpacaDown();
        site.time.advanceTo(due);
        for (Map.Entry<Kept, List<Api.Job>> run : awaitRuns(due).entrySet()) {
            run.getValue().get(0).failedWith("ALPACA_UNAVAILABLE");
            judges.get(run.getKey()).requireUnchangedAndBehind(site.api());
        }
    }

    private void passWith(Trouble trouble, LocalDate day, Instant due) throws IOException {
        Injection fault = trouble == Trouble.BAD_REPLIES
                ? troubles.spoilReplies()
                : trouble == Trouble.OUTAGE_UNTIL_THE_RETRY ? troubles.takeAlpacaDown() : null;
        market.withhold(day);
        Kept harmed = trouble == Trouble.OUTSIDE_WRITER ? troubles.anyTable() : null;
        if (harmed != null) {
            try (Command writer = troubles.startOutsideWriter(harmed, due)) {
                site.time.advanceTo(due.plusSeconds(1));
                assertThat(writer.awaitExit()).as(writer::log).isZero();
            }
        } else if (trouble.isKill()) {
            kill(trouble, due);
        }
        if (!isUp) {
            return;
        }
        site.time.advanceTo(due);
        if (trouble == Trouble.OUTAGE_UNTIL_THE_RETRY) {
            Site.soon()
                    .until(() -> Stream.of(Kept.values())
                            .allMatch(table -> new ScheduleApi(site.api(), table.label())
                                    .describe()
                                    .at("/runs/0/state")
                                    .asText()
                                    .equals("retrying")));
            site.alpaca.faults().clear();
            market.withhold(day);
        }
        judge(awaitRuns(due), harmed);
        if (fault != null) {
            assertThat(fault.fired()).as("replies that went wrong").isPositive();
        }
    }

    private void kill(Trouble trouble, Instant due) throws IOException {
        switch (trouble) {
            case KILL_AT_THE_DUE_TIME -> troubles.killAtTheDueTime(due);
            case KILL_IN_UPKEEP -> troubles.killInUpkeep(due);
            case KILL_IN_A_STREAM -> troubles.killInAStream();
            default -> troubles.killInASync(due);
        }
        if (trouble == Trouble.KILL_IN_A_SYNC_AND_MOVE) {
            site.service.move();
        }
        if (trouble == Trouble.KILL_IN_A_SYNC_FOR_DAYS) {
            isUp = false;
            nightsDown = 1 + random.nextInt(2);
        } else if (trouble != Trouble.KILL_IN_A_STREAM) {
            start();
        }
    }

    private Map<Kept, List<Api.Job>> awaitRuns(Instant due) {
        Map<Kept, List<Api.Job>> jobs = new EnumMap<>(Kept.class);
        Stream.of(Kept.values()).forEach(table -> jobs.put(table, site.awaitRun(table, due)));
        return jobs;
    }

    /** @param harmed by another program; if that came after the sync, the table must say that it has no coverage */
    private void judge(Map<Kept, List<Api.Job>> jobs, Kept harmed) throws IOException {
        market.learn(site.time.instant());
        for (Kept table : Kept.values()) {
            jobs.get(table).stream()
                    .flatMap(job -> job.succeeded().json().path("warnings").valueStream())
                    .forEach(warning -> diary.note("  " + table.label() + " warns "
                            + warning.path("code").asText() + ": "
                            + warning.path("message").asText()));
            if (table == harmed
                    && new TableApi(site.api(), table.label()).coverage().isEmpty()) {
                judges.get(table).excuse(site.api());
            } else {
                judges.get(table).judge(site.api(), jobs.get(table));
            }
        }
    }

    private Api.Job audit(Kept table) {
        diary.count("audits");
        diary.note("audit of " + table.label());
        return site.api().submit("audit", "{'table': '" + table.label() + "', 'repair': true}");
    }

    Map<String, Integer> counts() {
        return diary.counts();
    }

    List<Cost> costs() {
        return costs;
    }

    ServiceProcess service() {
        return site.service;
    }

    @Override
    public void close() {
        site.close();
    }
}
