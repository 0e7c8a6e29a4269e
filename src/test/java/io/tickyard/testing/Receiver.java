package io.tickyard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.tickyard.platform.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The other end of webhooks, on loopback: one path for each. */
public final class Receiver implements AutoCloseable {
    public static final String SECRET = "whsec_dGhlLXNlY3JldC1vZi10aGUtdGVzdHMtb2YtdGlja3lhcmQ=";
    /** The part of each address that stands for a token. */
    public static final String TOKEN = "T0KEN-in-the-address";
    /** In place of a status: take the request, and never answer. */
    public static final int SILENCE = 0;

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> Threads.daemon("receiver", work));
    private final List<Post> posts = new CopyOnWriteArrayList<>();
    private final Map<String, Integer> statuses = new ConcurrentHashMap<>();

    public record Post(String webhook, Map<String, List<String>> headers, String body, int status) {
        public String id() {
            return headers.get("webhook-id").get(0);
        }

        public JsonNode json() {
            return Api.parse(body);
        }

        public String type() {
            return json().path("type").asText();
        }

        public String text() {
            return json().path("text").asText();
        }
    }

    public Receiver() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            String webhook = exchange.getRequestURI().getPath().split("/", -1)[1];
            int status = statuses.getOrDefault(webhook, 200);
            Map<String, List<String>> headers = new HashMap<>();
            exchange.getRequestHeaders().forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values));
            posts.add(new Post(
                    webhook, headers, new String(exchange.getRequestBody().readAllBytes(), UTF_8), status));
            if (status != SILENCE) {
                exchange.getResponseHeaders().set("Location", url("elsewhere"));
                exchange.sendResponseHeaders(status, -1);
                exchange.close();
            }
        });
        server.start();
    }

    public String url(String webhook) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + webhook + "/" + TOKEN;
    }

    public void answer(String webhook, int status) {
        statuses.put(webhook, status);
    }

    /** Those whose body holds this text, in the order of their arrival. */
    public List<Post> posts(String webhook, String text) {
        return posts.stream()
                .filter(post -> post.webhook.equals(webhook) && post.body.contains(text))
                .toList();
    }

    /** Waits for the first such. */
    public Post awaitPost(String webhook, String text) {
        return await().pollInterval(Duration.ofMillis(20))
                .until(() -> posts(webhook, text), found -> !found.isEmpty())
                .get(0);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
