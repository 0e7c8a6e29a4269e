package io.tickyard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Calls a running service as its users do. In JSON bodies, single quotes stand for double ones. */
public record Api(URI url, Map<String, String> headers) {
    public static final ObjectMapper JSON = new ObjectMapper();

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public record Reply(HttpResponse<byte[]> response) {
        public int status() {
            return response.statusCode();
        }

        public String header(String name) {
            return response.headers().firstValue(name).orElse(null);
        }

        public byte[] bytes() {
            return response.body();
        }

        public String text() {
            return new String(response.body(), UTF_8);
        }

        public JsonNode json() {
            return parse(text());
        }

        /** The rows of a Parquet reply, as DuckDB reads them. */
        public List<Map<String, Object>> rows() {
            return DuckDb.parquet(expect(200).save("parquet"));
        }

        /** The body, in a file that lasts as long as the test run. */
        public Path save(String extension) {
            try {
                return Files.write(Files.createTempFile(Scratch.root(), "result", "." + extension), bytes());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** The codes in the header Tickyard-Warnings. */
        public List<String> warningCodes() {
            return header("Tickyard-Warnings") == null
                    ? List.of()
                    : parse(header("Tickyard-Warnings")).findValuesAsText("code");
        }

        public Reply expect(int status) {
            assertThat(status()).as(this::text).isEqualTo(status);
            return this;
        }

        /** Checks that this is a problem with the given status and code, and returns its detail. */
        public String problem(int status, String code) {
            expect(status);
            assertThat(header("Content-Type")).startsWith("application/problem+json");
            assertThat(json().path("code").asText()).as(this::text).isEqualTo(code);
            return json().path("detail").asText();
        }
    }

    /** A job as it was when it was fetched. */
    public record Job(Api api, JsonNode json) {
        public String id() {
            return json.path("id").asText();
        }

        public String path() {
            return "/jobs/" + id();
        }

        public String state() {
            return json.path("state").asText();
        }

        public long rows() {
            return json.at("/result/rows").asLong();
        }

        public List<String> warningCodes() {
            return json.path("warnings").findValuesAsText("code");
        }

        public Job poll() {
            return new Job(api, api.get(path()).expect(200).json());
        }

        public Job awaitEnd() {
            return new Job(api, api.get(path() + "?wait=170s").expect(200).json());
        }

        public Job succeeded() {
            assertThat(state()).as(json::toString).isEqualTo("SUCCEEDED");
            return this;
        }

        /** Checks that the job failed with the given code, and returns its message. */
        public String failedWith(String code) {
            assertThat(state()).as(json::toString).isEqualTo("FAILED");
            assertThat(json.at("/error/code").asText()).as(json::toString).isEqualTo(code);
            return json.at("/error/message").asText();
        }

        public Reply get(String route) {
            return api.get(path() + "/" + route);
        }

        /** The whole result, in a file that lasts as long as the test run. */
        /** The lines of its result, with the header. */
        public List<String> csv() {
            return succeeded()
                    .get("result?format=csv")
                    .expect(200)
                    .text()
                    .lines()
                    .toList();
        }

        public Path download(String format) {
            return get("result?format=" + format).expect(200).save(format);
        }

        /** The result's rows, as DuckDB reads them from the Parquet download. */
        public List<Map<String, Object>> table() {
            return DuckDb.parquet(download("parquet"));
        }
    }

    public Api(URI url) {
        this(url, Map.of());
    }

    public static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Api with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Api(url, more);
    }

    public Reply get(String path) {
        return send("GET", path, BodyPublishers.noBody());
    }

    public Reply delete(String path) {
        return send("DELETE", path, BodyPublishers.noBody());
    }

    public Reply post(String path) {
        return send("POST", path, BodyPublishers.noBody());
    }

    public Reply post(String path, String json) {
        return postExactly(path, json.replace('\'', '"'));
    }

    public Reply put(String path, String json) {
        return with("Content-Type", "application/json")
                .send("PUT", path, BodyPublishers.ofString(json.replace('\'', '"')));
    }

    public Reply postExactly(String path, String json) {
        return with("Content-Type", "application/json").send("POST", path, BodyPublishers.ofString(json));
    }

    /** Starts a job of the given type. */
    public Job submit(String type, String json) {
        return new Job(this, post("/jobs/" + type, json).expect(202).json());
    }

    /** Runs a job of the given type to its end, whichever that is. */
    public Job run(String type, String json) {
        return new Job(
                this, post("/jobs/" + type + "?wait=170s", json).expect(200).json());
    }

    /** Returns as soon as the reply begins. */
    public HttpResponse<Stream<String>> follow(String path) {
        return exchange("GET", path, BodyPublishers.noBody(), HttpResponse.BodyHandlers.ofLines());
    }

    public Reply send(String method, String path, BodyPublisher body) {
        return new Reply(exchange(method, path, body, HttpResponse.BodyHandlers.ofByteArray()));
    }

    private <T> HttpResponse<T> exchange(
            String method, String path, BodyPublisher body, HttpResponse.BodyHandler<T> reader) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(Duration.ofMinutes(3))
                .method(method, body);
        headers.forEach(request::header);
        try {
            return HTTP.send(request.build(), reader);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
