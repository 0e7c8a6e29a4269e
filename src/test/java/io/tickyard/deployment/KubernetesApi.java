package io.tickyard.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tickyard.testing.Api;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Stands in for a cluster's API server, as far as Spark's scheduler needs one. It starts nothing: it keeps the pods
 * that Spark asks for, and the rights that Spark's calls would take. It has no watches.
 */
final class KubernetesApi implements AutoCloseable {
    private static final String NAMESPACE = "/api/v1/namespaces/" + Release.NAMESPACE + "/";

    private final HttpServer server;
    private final List<JsonNode> pods = new CopyOnWriteArrayList<>();
    private final Set<String> rightsUsed = ConcurrentHashMap.newKeySet();

    KubernetesApi() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    String master() {
        return "k8s://http://127.0.0.1:" + server.getAddress().getPort();
    }

    List<JsonNode> pods() {
        return pods;
    }

    /** Such as {@code create pods}. */
    Set<String> rightsUsed() {
        return rightsUsed;
    }

    private void answer(HttpExchange exchange) throws IOException {
        String[] path =
                exchange.getRequestURI().getPath().replace(NAMESPACE, "").split("/", 2);
        boolean named = path.length > 1;
        String verb = switch (exchange.getRequestMethod()) {
            case "GET" -> named ? "get" : "list";
            case "DELETE" -> named ? "delete" : "deletecollection";
            case "POST" -> "create";
            case "PATCH" -> "patch";
            default -> "update";
        };
        rightsUsed.add(verb + " " + (path[0].isEmpty() ? exchange.getRequestURI() : path[0]));
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        if (verb.equals("create") && path[0].equals("pods")) {
            pods.add(Api.parse(body));
        }
        String reply = switch (verb) {
            case "create" -> body;
            case "list", "deletecollection" -> """
                    {"apiVersion": "v1", "kind": "List", "metadata": {}, "items": []}""";
            default -> """
                    {"apiVersion": "v1", "kind": "Pod", "metadata": {"name": "%s", "uid": "1"},
                     "status": {"conditions": [{"type": "Ready", "status": "True"}]}}""".formatted(path[1]);
        };
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.sendResponseHeaders(200, 0);
        try (exchange) {
            exchange.getResponseBody().write(reply.getBytes(UTF_8));
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
