package io.tickyard.testing;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One schedule of a running service, used as its users do. */
public record ScheduleApi(Api api, String name) {
    /** Due for one second in four years. */
    public static final String RARELY = "17 23 4 29 2 *";

    public String path() {
        return "/schedules/" + name;
    }

    public static String step(String type, String request) {
        return "{'type': '" + type + "', 'request': " + request + "}";
    }

    public Api.Reply put(String cron, String job, String... fields) {
        return api.put(
                path(),
                "{'cron': '" + cron + "', 'job': " + job
                        + Stream.of(fields).map(field -> ", " + field).collect(Collectors.joining()) + "}");
    }

    public JsonNode describe() {
        return api.get(path()).expect(200).json();
    }

    /** Newest first. */
    public List<JsonNode> runs() {
        return describe().path("runs").valueStream().toList();
    }

    /** Newest first. */
    public List<Api.Job> jobs() {
        return api.get("/jobs?schedule=" + name)
                .expect(200)
                .json()
                .path("jobs")
                .valueStream()
                .map(job -> new Api.Job(api, job))
                .toList();
    }

    public Api.Job run() {
        return new Api.Job(api, api.post(path() + "/run").expect(202).json());
    }

    /** Waits until the newest run is in this state. */
    public JsonNode until(String state) {
        return await().atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofMillis(20))
                .until(
                        () -> describe().at("/runs/0"),
                        run -> run.path("state").asText().equals(state));
    }
}
