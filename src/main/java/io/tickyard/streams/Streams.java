package io.tickyard.streams;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Outcome;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.streams.flatten.FlattenProgress;
import io.tickyard.streams.flatten.FlattenTarget;
import io.tickyard.streams.kafka.Kafka;
import io.tickyard.streams.source.MessageOrigin;
import io.tickyard.streams.source.SourceSpec;
import io.tickyard.uploads.rows.Upload;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.util.ShutdownHookManager;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;
import scala.runtime.BoxedUnit;

/** Creates, resumes and stops streams. */
@Component
final class Streams implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Streams.class);
    private static final Duration LONGEST_WAIT_FOR_A_DRAIN = Duration.ofSeconds(30);
    private static final Duration LONGEST_WAIT_FOR_THREADS = Duration.ofSeconds(8);
    private static final int LONGEST_LIST = 1000;

    private final StreamServices services;
    private final StreamMeters meters;
    private final Map<String, Pipeline> pipelines = new ConcurrentHashMap<>();
    private volatile boolean running;

    /** Puts an uploaded file into a folder. */
    interface Attachment {
        Upload storeIn(Folder folder) throws IOException;
    }

    Streams(StreamServices services, StreamMeters meters) {
        this.services = services;
        this.meters = meters;
    }

    /** Returns once the topics and tables exist and the starting offsets are fixed: nothing sent later is missed. */
    StreamView create(StreamRequest request, @Nullable Attachment file) throws IOException, InterruptedException {
        StreamDefinition definition = StreamDefinition.parse(UUID.randomUUID().toString(), request);
        boolean needsFile = definition.source() instanceof SourceSpec.Replayed replay && replay.isUpload();
        if (needsFile != (file != null)) {
            throw TickyardException.invalid(
                    needsFile
                            ? "A replay needs source.job, source.table, or a file sent as the multipart part \"file\"."
                            : "A file was sent, but only a replay without source.job or source.table reads one.");
        }
        requireRoomFor(definition);
        try {
            Upload upload = file == null ? null : file.storeIn(services.upload(definition.id()));
            List<Outcome.Warning> warnings = new ArrayList<>(ofSpelling(request, definition));
            MessageOrigin origin =
                    services.sources().examine(definition.source(), services.upload(definition.id()), warnings::add);
            Optional<String> source = upload == null ? sourceOfTopic(definition) : Optional.of(upload.source());
            return admit(definition, source.map(origin::from).orElse(origin), warnings);
        } catch (Throwable e) {
            services.deleteFiles(definition.id());
            throw e;
        }
    }

    private static List<Outcome.Warning> ofSpelling(StreamRequest request, StreamDefinition definition) {
        List<String> typed = request.source() == null ? null : request.source().symbols();
        return typed != null && definition.source() instanceof SourceSpec.Live live
                ? Outcome.Warning.ofSpelling(live.subscription().feed().assetClass(), String.join(",", typed))
                : List.of();
    }

    /** Where the messages come from that another stream put in the topic, so that simulated ones stay marked. */
    private Optional<String> sourceOfTopic(StreamDefinition reader) {
        if (!reader.readsOnly()) {
            return Optional.empty();
        }
        return services.store().list(LONGEST_LIST).stream()
                .filter(other -> !other.definition().readsOnly()
                        && other.definition().topic().equals(reader.topic()))
                .map(other -> other.origin().source())
                .findFirst();
    }

    private synchronized StreamView admit(
            StreamDefinition definition, MessageOrigin origin, List<Outcome.Warning> warnings)
            throws InterruptedException {
        requireRoomFor(definition);
        FlattenTarget target = definition.target(origin);
        if (definition.mode().writesIceberg()) {
            services.shared().tables().check(target);
        }
        services.ensureTopics(definition);
        Kafka kafka = services.shared().kafka();
        FlattenProgress ledger = FlattenProgress.startingAt(
                definition.fromEarliest() ? kafka.earliest(definition.topic()) : kafka.latest(definition.topic()));
        if (definition.mode().writesIceberg()) {
            services.shared().tables().create(target);
        }
        Instant now = services.shared().clock().instant().truncatedTo(ChronoUnit.MICROS);
        StoredStream stream = new StoredStream(
                definition, origin, now, new StreamStatus(StreamState.STARTING, warnings, null, null), null, ledger);
        services.store().insert(stream);
        launch(stream);
        return view(stream);
    }

    private void requireRoomFor(StreamDefinition definition) {
        List<StreamDefinition> others = pipelines.values().stream()
                .map(Pipeline::stream)
                .filter(stream -> !stream.status().state().hasEnded())
                .map(StoredStream::definition)
                .toList();
        if (others.size() >= services.settings().maxRunning()) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    others.size()
                            + " streams are running, which is the limit. Stop one, or raise tickyard.streams.max-running.");
        }
        for (StreamDefinition other : others) {
            definition.clashWith(other).ifPresent(topic -> {
                throw new TickyardException(
                        ErrorCode.WRONG_STATE,
                        "The topic " + topic + " is in use by stream " + other.id()
                                + ". Name another, leave the name out, or stop that"
                                + " stream. To read its messages, use a source of the type kafka.");
            });
        }
    }

    private void launch(StoredStream stream) {
        Pipeline pipeline = new Pipeline(stream, services);
        pipelines.put(stream.id(), pipeline);
        meters.add(pipeline);
        pipeline.start(() -> release(stream.id()));
    }

    private void release(String id) {
        pipelines.remove(id);
        meters.remove(id);
        try {
            services.deleteFiles(id);
        } catch (IOException e) {
            LOG.warn("The files of stream {} were not removed: {}", id, e.toString());
        }
    }

    StreamView get(String id) {
        return view(find(id));
    }

    List<StreamView> list() {
        return services.store().list(LONGEST_LIST).stream()
                .sorted(Comparator.comparing(StoredStream::createdAt).reversed())
                .map(this::view)
                .toList();
    }

    private StoredStream find(String id) {
        return services.store()
                .find(id)
                .orElseThrow(() -> new TickyardException(
                        ErrorCode.NOT_FOUND,
                        "There is no stream " + TickyardException.quote(id) + ". GET /streams lists them."));
    }

    private StreamView view(StoredStream stream) {
        Pipeline pipeline = stream.status().state().hasEnded() ? null : pipelines.get(stream.id());
        return StreamView.of(
                stream,
                pipeline == null ? new StreamVitals() : pipeline.vitals(),
                services.shared().kafka().address().orElse(null));
    }

    /** Stops a stream cleanly, and waits a while for that. One that has ended stays as it is. */
    StreamView drain(String id) throws InterruptedException {
        Pipeline pipeline = pipelines.get(id);
        if (pipeline != null) {
            pipeline.stop(LONGEST_WAIT_FOR_A_DRAIN);
        }
        return get(id);
    }

    /** Stops a stream, by force if it cannot drain, and forgets it and the topics named after it. Its tables stay. */
    void purge(String id) throws InterruptedException {
        StreamDefinition definition = find(id).definition();
        Pipeline pipeline = pipelines.get(id);
        if (pipeline != null && !pipeline.stop(LONGEST_WAIT_FOR_A_DRAIN)) {
            pipeline.abort();
            pipeline.awaitExit(LONGEST_WAIT_FOR_THREADS);
        }
        release(id);
        services.store().delete(id);
        List<String> unused = new ArrayList<>(definition.ownTopics());
        pipelines
                .values()
                .forEach(other -> unused.removeAll(other.stream().definition().topics()));
        try {
            for (String topic : unused) {
                services.shared().kafka().delete(topic);
            }
        } catch (TickyardException e) {
            LOG.warn("The topics {} were not deleted. {}", unused, e.reason());
        }
    }

    @Override
    public void start() {
        List<StoredStream> unfinished = services.store().unfinished();
        if (!unfinished.isEmpty()) {
            LOG.info("Resuming {} streams", unfinished.size());
        }
        unfinished.forEach(this::launch);
        // Spark's own hook would otherwise stop it under the running queries, before Spring gets to them.
        ShutdownHookManager.addShutdownHook(ShutdownHookManager.SPARK_CONTEXT_SHUTDOWN_PRIORITY() + 1, () -> {
            stop();
            return BoxedUnit.UNIT;
        });
        running = true;
    }

    /** Streams stay as they are in the store, and the next start resumes them. */
    @Override
    public void stop() {
        running = false;
        pipelines.values().forEach(Pipeline::abort);
        long deadline = System.nanoTime() + LONGEST_WAIT_FOR_THREADS.toNanos();
        try {
            for (Pipeline pipeline : pipelines.values()) {
                pipeline.awaitExit(Duration.ofNanos(deadline - System.nanoTime()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    /** Before the web server, so that no request finds a stored stream without its pipeline. */
    @Override
    public int getPhase() {
        return 0;
    }
}
