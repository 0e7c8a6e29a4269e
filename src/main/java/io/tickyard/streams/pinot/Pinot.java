package io.tickyard.streams.pinot;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Talks to the Pinot controller, if one is set. */
@Component
public final class Pinot {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final int LONGEST_ECHO = 300;

    private final PinotSettings settings;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();

    Pinot(PinotSettings settings) {
        this.settings = settings;
    }

    public boolean isEnabled() {
        return !settings.controller().isEmpty();
    }

    /** Creates the schema and the table. A table that exists is left as it is, but must read the same topic. */
    public void ensure(PinotTable table) throws InterruptedException {
        JsonNode existing =
                call("/tables/" + table.name() + "?type=realtime", null, 404).path("REALTIME");
        if (existing.isMissingNode()) {
            call("/schemas?override=false", table.schema(), 409);
            call("/tables", table.configuration(settings), 200);
            return;
        }
        Map<String, String> wanted = table.streamConfigs(settings);
        for (String key : List.of(PinotTable.TOPIC_KEY, PinotTable.BROKERS_KEY)) {
            String found = existing.findPath(key).asText();
            if (!found.equals(wanted.get(key))) {
                throw failure("already has a table " + table.name() + ", whose " + key + " is "
                        + TickyardException.quote(found) + ", not " + wanted.get(key) + ". Change or drop that table.");
            }
        }
    }

    /** A GET, or with a body a POST. The tolerated status gives an empty reply. */
    private JsonNode call(String path, @Nullable Object body, int tolerated) throws InterruptedException {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(settings.controller() + path)).timeout(TIMEOUT);
        if (!settings.authorization().isEmpty()) {
            request.header("Authorization", settings.authorization());
        }
        try {
            if (body != null) {
                request.header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body)));
            }
            HttpResponse<String> reply = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
            if (reply.statusCode() / 100 == 2) {
                return JSON.readTree(reply.body());
            }
            if (reply.statusCode() == tolerated) {
                return JSON.createObjectNode();
            }
            throw failure("answered " + path + " with " + reply.statusCode() + ": " + shown(reply.body()));
        } catch (IOException e) {
            throw failure(
                    "gave no usable answer (" + e.getClass().getSimpleName() + "). Check tickyard.pinot.controller.");
        }
    }

    /** Pinot's errors can quote the table's configuration, whose extra entries may be secrets. */
    private String shown(String reply) {
        if (!settings.streamConfig().isEmpty()) {
            return "see the controller's log";
        }
        String text = settings.authorization().isEmpty() ? reply : reply.replace(settings.authorization(), "[hidden]");
        return text.substring(0, Math.min(text.length(), LONGEST_ECHO)).replaceAll("\\s+", " ");
    }

    private TickyardException failure(String what) {
        return new TickyardException(ErrorCode.PINOT_UNAVAILABLE, "Pinot at " + settings.controller() + " " + what);
    }
}
