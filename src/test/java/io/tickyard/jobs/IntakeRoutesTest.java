package io.tickyard.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.platform.web.JsonBodies;
import io.tickyard.testing.ServiceTest;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the routes of all kinds of job have in common. */
class IntakeRoutesTest extends ServiceTest {
    private static final Intakes INTAKES = SERVICE.getBean(Intakes.class);

    static List<String> types() {
        return INTAKES.types();
    }

    @ParameterizedTest
    @MethodSource("types")
    void aMistakeInWhatEveryRouteTakesIsRefused(String type) {
        String path = path(type);

        assertThat(API.post(path + "?wait=2h", "{}").problem(400, "INVALID_REQUEST"))
                .contains("at most 1h");
        assertThat(API.post(path + "?dryrun", "{}").problem(400, "INVALID_REQUEST"))
                .contains("query parameter", "wait");
        assertThat(API.post(path, "{'notify': 'nobody'}").problem(400, "INVALID_REQUEST"))
                .contains("notify \"nobody\"");
        assertThat(API.post(path, "{'nonsense': 1}").problem(400, "INVALID_REQUEST"))
                .contains("field \"nonsense\"");
        API.post(path, " ".repeat(JsonBodies.LARGEST) + "{}").problem(413, "BODY_TOO_LARGE");
    }

    @ParameterizedTest
    @MethodSource("types")
    void onlyAKindThatHasADryRunTakesTheParameter(String type) {
        assertThat(API.post(path(type) + "?dryRun=perhaps", "{}").problem(400, "INVALID_REQUEST"))
                .contains(
                        INTAKES.of(type) instanceof Intake.WithDryRun
                                ? "dryRun \"perhaps\""
                                : "query parameter \"dryRun\"");
    }

    private static String path(String type) {
        return INTAKES.of(type).path(type).replace("{name}", "any");
    }
}
