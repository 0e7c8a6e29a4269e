package io.tickyard.alpaca;

import io.netty.resolver.DefaultAddressResolverGroup;
import io.tickyard.alpaca.rate.RateHeaders;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.http.codec.HttpMessageReader;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.web.reactive.function.BodyExtractors;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeStrategies;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;

/** Makes single HTTP requests. It never retries, and never follows a redirect, which would pass the keys on. */
final class Transport {
    private static final int LARGEST_BODY = 64 << 20;

    private final AlpacaSettings settings;
    private final HttpClient http;
    private final WebClient web;

    /** Bodies are read as bytes. Spring's own empty set finds classes by name, which relocation would break. */
    private record NoCodecs(List<HttpMessageReader<?>> messageReaders, List<HttpMessageWriter<?>> messageWriters)
            implements ExchangeStrategies {}

    Transport(AlpacaSettings settings) {
        this.settings = settings;
        ConnectionProvider connections = ConnectionProvider.builder("alpaca")
                .maxConnections(2 * settings.maxInFlight())
                .maxIdleTime(Duration.ofSeconds(20))
                .lifo()
                .build();
        // Bodies stay compressed here: inflating them on the event loop would hold up every other reply.
        this.http = HttpClient.create(connections)
                .resolver(DefaultAddressResolverGroup.INSTANCE)
                .proxyWithSystemProperties()
                .followRedirect(false)
                .disableRetry(true);
        this.web = WebClient.builder()
                .clientConnector(new ReactorClientHttpConnector(http))
                .exchangeStrategies(new NoCodecs(List.of(), List.of()))
                .defaultHeaders(this::addHeaders)
                .build();
    }

    private void addHeaders(HttpHeaders headers) {
        headers.set(HttpHeaders.ACCEPT, "application/json");
        headers.set(HttpHeaders.ACCEPT_ENCODING, "gzip");
        headers.set(HttpHeaders.USER_AGENT, "Tickyard");
        if (settings.credentials().isComplete()) {
            headers.set("APCA-API-KEY-ID", settings.credentials().keyId());
            headers.set("APCA-API-SECRET-KEY", settings.credentials().secret());
        }
    }

    /** Starts the event loops and loads TLS, without touching the network. */
    void warmUp() {
        http.warmup().block();
    }

    /** The whole reply, whatever its status. An interrupt or the timeout closes the connection. */
    Reply get(URI uri) throws InterruptedException {
        Future<Reply> reply = web.get().uri(uri).exchangeToMono(Transport::read).toFuture();
        try {
            return reply.get(settings.timeout().toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw PassingFailure.unavailable(
                    "no complete reply within " + settings.timeout().toMillis() + " ms");
        } catch (ExecutionException e) {
            Throwable cause = NestedExceptionUtils.getMostSpecificCause(e);
            throw PassingFailure.unavailable(
                    settings.credentials().hideIn(cause.getClass().getSimpleName() + ": " + cause.getMessage()));
        } finally {
            reply.cancel(true);
        }
    }

    private static Mono<Reply> read(ClientResponse response) {
        HttpHeaders headers = response.headers().asHttpHeaders();
        RateHeaders rate = RateHeaders.of(headers, System.currentTimeMillis());
        boolean gzipped = "gzip".equalsIgnoreCase(headers.getFirst(HttpHeaders.CONTENT_ENCODING));
        return DataBufferUtils.join(response.body(BodyExtractors.toDataBuffers()), LARGEST_BODY)
                .map(Transport::drain)
                .defaultIfEmpty(new byte[0])
                .map(body -> new Reply(
                        response.statusCode().value(), rate, headers.getFirst(HttpHeaders.DATE), gzipped, body));
    }

    private static byte[] drain(DataBuffer buffer) {
        byte[] bytes = new byte[buffer.readableByteCount()];
        buffer.read(bytes);
        DataBufferUtils.release(buffer);
        return bytes;
    }
}
