package io.tickyard.release;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.bars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertAll;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Python;
import io.tickyard.testing.Receiver;
import io.tickyard.testing.ScheduleApi;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What a release keeps from one day to the next: schedules, notices, universes, {@code /data}, factors and findings. */
final class RoutineWork implements AutoCloseable {
    private static final List<String> SYMBOLS = List.of("KO", "PEP");
    private static final String SPRING = bars("1Day", "KO,PEP", "2024-03-01", "2024-05-31");
    private static final String DATA = "/data/bars?symbols=KO,PEP&timeframe=1Day&start=2024-03-01&end=2024-05-31";
    private static final String RAW_TABLE = "/tables/stocks_bars_1day_sip_raw";
    private static final String MARKET = "'universe': {'status': 'all'}, 'timeframe': '1Day', 'start': '2024-03-04'";

    private final AlpacaSimulator alpaca;
    private final ServiceProcess service;
    private final Receiver receiver = new Receiver();
    private List<JsonNode> factors;
    private List<Map<String, Object>> adjusted;
    private Receiver.Post refused;

    RoutineWork(AlpacaSimulator alpaca, ServiceProcess service) {
        this.alpaca = alpaca;
        this.service = service;
        service.set("tickyard.webhooks.ops.url", receiver.url("ops"));
    }

    /** @param unchanged is given each route whose reply must outlast the upgrade */
    void store(Consumer<String> unchanged) {
        alpaca.listings()
                .dividend("KO", 0.25, LocalDate.parse("2024-03-14"))
                .split("PEP", 1, 3, LocalDate.parse("2024-04-15"))
                .rename("OLDN", "NEWN", LocalDate.parse("2024-06-03"));
        assertSameRows(service.api().get(DATA).rows(), expected("raw"));
        assertSameRows(service.api().get(DATA + "&adjustment=all").rows(), expected("all"));
        adjusted = adjustedByFactors();
        factors = factors();
        table("market").write("sync", "bars", MARKET + ", 'end': '2024-03-08'");
        storeAFinding();
        storeSchedulesAndANotice();
        List.of("/tables/market/coverage", "/tables/flawed/findings", "/schedules/nightly", "/schedules/resting")
                .forEach(unchanged);
    }

    private void storeAFinding() {
        Injection flaw = Tampering.rows(
                alpaca,
                Tampering.requestsFor("1Day"),
                (symbol, bar) ->
                        List.of(symbol.equals("KO") && Tampering.isAt(bar, "2024-03-05") ? bar.put("h", 0.5) : bar));
        table("flawed").write("sync", "bars", SPRING);
        flaw.clear();
        service.api().run("audit", "{'table': 'flawed'}").succeeded();
        assertThat(findings()).contains("BAD_BAR");
    }

    private void storeSchedulesAndANotice() {
        String sync = ScheduleApi.step("bars", table("nightly").body("sync", SPRING));
        schedule("resting").put(ScheduleApi.RARELY, sync).expect(201);
        service.api().post("/schedules/resting/pause").expect(200);
        receiver.answer("ops", 503);
        schedule("nightly").put(ScheduleApi.RARELY, sync, "'notify': ['ops']").expect(201);
        refused = receiver.awaitPost("ops", schedule("nightly").run().id());
        schedule("nightly").until("succeeded");
    }

    /** For when the release is down, so that only today's jar can deliver the notice. */
    void acceptNotices() {
        receiver.answer("ops", 200);
    }

    void carriesOn(ReleasedBuild release) {
        assertAll(
                this::dataIsServedFromItsTables,
                this::factorsAndAdjustedRowsAreWhatTheyWere,
                this::theUniverseFetchesOnlyItsNewDays,
                this::theFindingIsRepaired,
                this::theScheduleRunsAgain,
                () -> itsPythonClientWorks(release),
                this::aSplitMovesAllOfTheAdjustedData,
                this::theNoticeArrives);
    }

    private void dataIsServedFromItsTables() {
        alpaca.traffic().clear();
        assertSameRows(service.api().get(DATA).rows(), expected("raw"));
        assertThat(alpaca.traffic().log())
                .hasSizeLessThan(6)
                .allMatch(logged -> Tampering.confirmsNames(logged.request()));
        alpaca.traffic().clear();
        service.api().get(DATA).expect(200);
        assertThat(alpaca.traffic().log()).isEmpty();

        Api.Reply all = service.api().get(DATA + "&adjustment=all");
        assertSameRows(all.rows(), expected("all"));
        assertThat(all.warningCodes()).isEmpty();
    }

    private void factorsAndAdjustedRowsAreWhatTheyWere() {
        assertThat(factors).hasSize(2);
        UpgradeIT.assertHasAllOf("factors", Api.JSON.valueToTree(factors()), Api.JSON.valueToTree(factors));
        assertSameRows(adjustedByFactors(), adjusted);
    }

    private void theUniverseFetchesOnlyItsNewDays() {
        int held = table("market").read("").rows().size();
        String longer = MARKET + ", 'end': '2024-03-15'";

        long added = table("market").write("sync", "bars", longer).rows();

        List<Map<String, Object>> whole =
                service.api().run("bars", "{" + longer + "}").succeeded().table();
        assertSameRows(table("market").read("").rows(), whole);
        assertThat(added).isPositive().isEqualTo(whole.size() - held);
    }

    private void theFindingIsRepaired() {
        service.api().run("audit", "{'table': 'flawed', 'repair': true}").succeeded();

        assertThat(findings()).isEmpty();
        assertSameRows(table("flawed").read("").rows(), expected("raw"));
    }

    private void theScheduleRunsAgain() {
        Api.Job job = schedule("nightly").run().awaitEnd().succeeded();

        assertThat(job.rows()).isZero();
        assertThat(schedule("nightly").jobs()).hasSize(2);
        assertThat(receiver.awaitPost("ops", job.id()).type()).isEqualTo("job.succeeded");
    }

    private void itsPythonClientWorks(ReleasedBuild release) {
        assertThat(Python.run(
                        "src/test/python/released_client.py",
                        release.pythonClient(),
                        service.api().url()))
                .isEqualTo(expected("raw").size() + " bars");
    }

    private void aSplitMovesAllOfTheAdjustedData() {
        alpaca.listings().split("KO", 1, 2, LocalDate.parse("2024-09-03"));

        table("stocks_bars_1day_sip_all").write("sync", "bars", SPRING + ", 'adjustment': 'all'");

        assertSameRows(service.api().get(DATA + "&adjustment=all").rows(), expected("all"));
    }

    private void theNoticeArrives() {
        await().atMost(Duration.ofMinutes(3))
                .untilAsserted(() -> assertThat(receiver.posts("ops", refused.body()))
                        .anyMatch(post -> post.status() == 200 && post.id().equals(refused.id())));
    }

    private List<JsonNode> factors() {
        return service.api()
                .get(RAW_TABLE + "/factors?format=jsonl")
                .expect(200)
                .text()
                .lines()
                .map(Api::parse)
                .toList();
    }

    private List<Map<String, Object>> adjustedByFactors() {
        return service.api().get(RAW_TABLE + "/rows?adjustment=split,dividend").rows();
    }

    private List<String> findings() {
        return service.api().get("/tables/flawed/findings").expect(200).json().findValuesAsText("kind");
    }

    private List<Map<String, Object>> expected(String adjustment) {
        Map<String, String> asked = Map.of("timeframe", "1Day", "adjustment", adjustment);
        return Expected.days(alpaca, Route.STOCK_BARS, asked, SYMBOLS, "2024-03-01", "2024-05-31");
    }

    private TableApi table(String name) {
        return new TableApi(service.api(), name);
    }

    private ScheduleApi schedule(String name) {
        return new ScheduleApi(service.api(), name);
    }

    @Override
    public void close() {
        receiver.close();
    }
}
