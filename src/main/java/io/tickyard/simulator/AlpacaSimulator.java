package io.tickyard.simulator;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.tickyard.simulator.data.Market;
import io.tickyard.simulator.data.Nanos;
import io.tickyard.simulator.replies.ControlHandler;
import io.tickyard.simulator.replies.DataHandler;
import io.tickyard.simulator.replies.PageCache;
import io.tickyard.simulator.replies.RowRequest;
import io.tickyard.simulator.replies.RowRequestParser;
import io.tickyard.simulator.sockets.SocketFeed;
import io.tickyard.simulator.sockets.SocketSession;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.WebsocketServerSpec;
import reactor.netty.resources.LoopResources;

/** A local Alpaca market data server, bound to 127.0.0.1. Safe to use from any thread. */
public final class AlpacaSimulator implements AutoCloseable {
    public static final String KEY_ID = "simulator-key";
    public static final String SECRET_KEY = "simulator-secret";
    public static final long DEFAULT_SEED = 1;

    private static final String HOST = "127.0.0.1";
    private static final WebsocketServerSpec SOCKET = WebsocketServerSpec.builder()
            .compress(true)
            .compressionPreferredClientNoContext(true)
            .build();

    private final PageCache cache = new PageCache();
    private final Settings settings = new Settings(cache);
    private final Recordings recordings = new Recordings(cache::clear);
    private final Listings listings = new Listings(cache::clear);
    private final Market market = new Market(settings, recordings, listings, false);
    private final Market liveMarket = new Market(settings, recordings, listings, true);
    private final Faults faults = new Faults();
    private final Traffic traffic = new Traffic();
    private final Sockets sockets = new Sockets();
    private final LoopResources network = LoopResources.create("simulator-network", 2, true);
    private final Scheduler workers = Schedulers.fromExecutorService(Executors.newFixedThreadPool(
            Runtime.getRuntime().availableProcessors(), new DefaultThreadFactory("simulator-worker", true)));
    private final DisposableServer server;

    private AlpacaSimulator(int port) {
        DataHandler data = new DataHandler(market, faults, traffic, cache, workers);
        ControlHandler control = new ControlHandler(settings, traffic, cache);
        try {
            server = HttpServer.create()
                    .host(HOST)
                    .port(port)
                    .runOn(network)
                    .httpRequestDecoder(decoder -> decoder.maxInitialLineLength(Settings.LONGEST_REQUEST_LINE))
                    .handle((request, response) -> {
                        if (request.uri().startsWith(ControlHandler.PREFIX)) {
                            return onceRead(request, () -> control.handle(request, response));
                        }
                        return SocketFeed.at(request.uri())
                                .map(feed -> response.sendWebsocket(
                                        (in, out) -> new SocketSession(feed, liveMarket, sockets).serve(in, out),
                                        SOCKET))
                                .orElseGet(() -> onceRead(request, () -> data.handle(request, response)));
                    })
                    .bindNow();
        } catch (RuntimeException e) {
            stopThreads();
            throw e;
        }
    }

    /** A reply that ends before its request has been read can leave Reactor deaf to the connection's next request. */
    private static Mono<Void> onceRead(HttpServerRequest request, Supplier<Mono<Void>> reply) {
        return request.receive().then().then(Mono.defer(reply));
    }

    /** Starts on any free port. */
    public static AlpacaSimulator start() {
        return start(0);
    }

    /** Starts on this port, or on any free one if it is 0. */
    public static AlpacaSimulator start(int port) {
        return new AlpacaSimulator(port);
    }

    /** Returns the endpoint, with no trailing slash. */
    public URI url() {
        return URI.create("http://" + HOST + ":" + server.port());
    }

    /** Returns the endpoint of the live stream, with no trailing slash. */
    public URI streamUrl() {
        return URI.create("ws://" + HOST + ":" + server.port());
    }

    public Sockets sockets() {
        return sockets;
    }

    public Settings settings() {
        return settings;
    }

    public Recordings recordings() {
        return recordings;
    }

    public Listings listings() {
        return listings;
    }

    public Faults faults() {
        return faults;
    }

    public Traffic traffic() {
        return traffic;
    }

    /**
     * Returns what reading every page must yield, straight from the data: by symbol and then time, or for corporate
     * actions by process date. Paging, faults, the plan and the cap on option symbols play no part.
     *
     * @param parameters the request's other parameters, such as {@code timeframe}, {@code feed} or {@code sort}
     * @param start inclusive, as is {@code end}; a process date counts as its midnight in UTC
     * @throws IllegalArgumentException if a parameter or a symbol would be refused
     */
    public List<ExpectedRecord> expected(
            Route route, Map<String, String> parameters, Collection<String> symbols, Instant start, Instant end) {
        RowRequest query =
                new RowRequestParser(route, parameters, settings.clock().instant()).parse(symbols, start, end);
        List<ExpectedRecord> records = new ArrayList<>();
        for (String name : market.seriesNames(query)) {
            market.series(query, name)
                    .scan(
                            query.span(),
                            row -> records.add(new ExpectedRecord(row.key(), Nanos.toInstant(row.time()), row.json())));
        }
        return records;
    }

    /** Restores the default settings, and forgets recorded rows, listings, faults and traffic. */
    public void reset() {
        faults.clear();
        sockets.reset();
        recordings.clear();
        listings.clear();
        settings.reset();
        traffic.reset();
        cache.resetHits();
    }

    /** Stops listening and drops open connections. */
    @Override
    public void close() {
        sockets.drop();
        server.disposeNow();
        stopThreads();
    }

    private void stopThreads() {
        network.disposeLater(Duration.ZERO, Duration.ofSeconds(5)).block();
        workers.dispose();
    }
}
