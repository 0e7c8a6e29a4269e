package io.tickyard.engine;

import com.google.common.collect.AbstractIterator;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.store.DataDirectory;
import io.tickyard.platform.store.StoreLock;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.ShutdownHookManager;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.stereotype.Component;
import scala.runtime.BoxedUnit;

/** The service's one Spark session. It starts in the background, beside the rest of the service. */
@Component("spark")
public final class SparkEngine implements HealthIndicator, AutoCloseable {
    private static final Pattern LOCAL = Pattern.compile("local(?:\\[(\\*|\\d+)(?:, ?(\\d+))?])?");

    /**
     * Tasks spend most of their time waiting for Alpaca. An embedded Spark therefore gets several slots for each
     * core, so that the tasks of a small job never queue behind those of a large one.
     */
    private static final int SLOTS_A_CORE = 16;

    private static final long LEAST_HEAP_MEGABYTES = 450;

    private final CompletableFuture<SparkSession> session;
    private final LoggingSystem logging;

    /** It takes the lock only to start after it: a second process should be refused at once. */
    SparkEngine(SparkSettings settings, DataDirectory data, StoreLock lock, LoggingSystem logging) {
        requireOwnAddress();
        requireHeap();
        this.logging = logging;
        ShutdownHookManager.addShutdownHook(Integer.MAX_VALUE, () -> {
            hush();
            return BoxedUnit.UNIT;
        });
        SparkConf conf = configure(settings, data.scratch("spark"));
        this.session = CompletableFuture.supplyAsync(
                () -> SparkSession.builder().config(conf).getOrCreate(), start -> new Thread(start, "spark").start());
    }

    /** Spark looks this machine's name up whatever its settings say, and would fail without naming the remedy. */
    private static void requireOwnAddress() {
        try {
            if (System.getenv("SPARK_LOCAL_IP") == null) {
                InetAddress unused = InetAddress.getLocalHost();
            }
        } catch (UnknownHostException e) {
            throw TickyardException.invalid("This machine's name does not resolve (" + e.getMessage()
                    + "). Add it to /etc/hosts, or set SPARK_LOCAL_IP=127.0.0.1 in the environment.");
        }
    }

    /** Spark's own refusal names a flag that has no effect here. */
    private static void requireHeap() {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        if (megabytes < LEAST_HEAP_MEGABYTES) {
            throw TickyardException.invalid("Java has a heap of " + megabytes + " MB, and Spark needs "
                    + LEAST_HEAP_MEGABYTES + ". Start with java -Xmx1g, or more.");
        }
    }

    private static SparkConf configure(SparkSettings settings, Path scratch) {
        SparkConf conf = new SparkConf()
                .setAppName("tickyard")
                .setMaster(settings.master())
                .set("spark.ui.enabled", "false")
                .set("spark.ui.showConsoleProgress", "false")
                .set("spark.ui.retainedJobs", "100")
                .set("spark.ui.retainedStages", "100")
                .set("spark.sql.ui.retainedExecutions", "50")
                .set("spark.scheduler.mode", "FAIR")
                .set("spark.sql.session.timeZone", "UTC")
                // A class loader for each session would have every batch and query compile its code anew.
                .set("spark.sql.artifact.isolation.enabled", "false")
                // Each start of a stream's query leaves its last fetch behind, by default for five minutes.
                .set("spark.kafka.consumer.fetchedData.cache.timeout", "20s")
                .set("spark.kafka.consumer.fetchedData.cache.evictorThreadRunInterval", "10s")
                .set("spark.sql.streaming.checkpointFileManagerClass", LocalCheckpoints.class.getName())
                .set("spark.sql.warehouse.dir", scratch.resolve("sql").toUri().toString());
        Matcher local = LOCAL.matcher(settings.master());
        if (local.matches()) {
            String given = local.group(1) == null ? "1" : local.group(1);
            int cores = given.equals("*") ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(given);
            String tries = local.group(2) == null ? "3" : local.group(2);
            conf.setMaster("local[" + cores * SLOTS_A_CORE + "," + tries + "]")
                    .set("spark.default.parallelism", String.valueOf(cores))
                    .set("spark.sql.shuffle.partitions", String.valueOf(4 * cores))
                    // Else a task that runs out of memory takes the whole service with it.
                    .set("spark.executor.killOnFatalError.depth", "0")
                    // Every Spark job allocates a whole block for its closure, and the default is 4 MB.
                    .set("spark.broadcast.blockSize", "256k")
                    // After the machine has slept, Spark would give its own executor up for dead, and never get it
                    // back.
                    .set("spark.storage.blockManagerHeartbeatTimeoutMs", "36500d")
                    .set("spark.local.dir", scratch.toString())
                    .set("spark.driver.host", "127.0.0.1")
                    .set("spark.driver.bindAddress", "127.0.0.1");
        }
        settings.conf().forEach((key, value) -> conf.set(key.startsWith("spark.") ? key : "spark." + key, value));
        prepend(conf, "spark.plugins", List.of(TaskChannel.class.getName()));
        if (!local.matches()) {
            prepend(conf, "spark.jars", ShippedJars.find());
        }
        return conf;
    }

    private static void prepend(SparkConf conf, String key, List<String> items) {
        conf.set(key, String.join(",", items) + (conf.contains(key) ? "," + conf.get(key) : ""));
    }

    public SparkSession session() {
        return session.join();
    }

    public boolean isCluster() {
        return !session().sparkContext().isLocal();
    }

    /** How many tasks can use a core at the same time. */
    public int cores() {
        return session().sparkContext().defaultParallelism();
    }

    /** Marks the Spark work that this thread starts from now on, which then shares the slots fairly with others'. */
    public void workAs(String group) {
        session().sparkContext().setJobGroup(group, "Tickyard " + group, true);
    }

    public void cancel(String group) {
        if (!session.isCompletedExceptionally() && !isStopping()) {
            session().sparkContext().cancelJobGroup(group);
        }
    }

    /** Whether Spark is going down with the process. What fails from then on is no fault of the job. */
    public boolean isStopping() {
        return ShutdownHookManager.inShutdown()
                || (!session.isCompletedExceptionally()
                        && session().sparkContext().isStopped());
    }

    /** Runs one task for each input, and returns their results in order. */
    public <T, R> List<R> map(List<T> inputs, Function<T, R> task) throws InterruptedException {
        return inputs.isEmpty() ? List.of() : collect(spread(inputs).map(task));
    }

    /** Deals the items in turn into at most so many hands. */
    public static <T> List<List<T>> deal(List<T> items, int hands) {
        List<List<T>> dealt = Stream.<List<T>>generate(ArrayList::new)
                .limit(Math.min(hands, items.size()))
                .toList();
        for (int i = 0; i < items.size(); i++) {
            dealt.get(i % hands).add(items.get(i));
        }
        return dealt;
    }

    /** A partition for each input. */
    public <T> JavaRDD<T> spread(List<T> inputs) {
        return JavaSparkContext.fromSparkContext(session().sparkContext())
                .parallelize(new ArrayList<>(inputs), Math.max(1, inputs.size()));
    }

    /** A partition for each list, with the rows of its sources in turn. */
    public JavaRDD<Batch> read(List<List<Batches.Source>> tasks) {
        return spread(tasks).flatMap(sources -> inTask(sources.iterator(), Batches.Source::open));
    }

    /** In a task: each source is opened when its turn comes, and closed at its end or at the task's. */
    public static <T> Iterator<Batch> inTask(Iterator<T> sources, IOFunction<T, Batches> open) {
        AtomicReference<@Nullable Batches> current = new AtomicReference<>();
        TaskContext.get()
                .addTaskCompletionListener((TaskCompletionListener) task -> IOUtils.closeQuietly(current.get()));
        return new AbstractIterator<>() {
            @Override
            protected @Nullable Batch computeNext() {
                Batches batches = current.get();
                Batch batch = batches == null ? null : Uncheck.get(batches::next);
                while (batch == null && sources.hasNext()) {
                    IOUtils.closeQuietly(current.getAndSet(null));
                    batches = Uncheck.apply(open, sources.next());
                    current.set(batches);
                    batch = Uncheck.get(batches::next);
                }
                return batch == null ? endOfData() : batch;
            }
        };
    }

    /** Runs one task for each partition, and returns their results in order. */
    public <T, R> List<R> mapPartitions(JavaRDD<T> rows, Function<Iterator<T>, R> task) throws InterruptedException {
        return collect(rows.mapPartitions(part -> List.of(task.call(part)).iterator()));
    }

    /** An interrupt stops the tasks. */
    private static <R> List<R> collect(JavaRDD<R> results) throws InterruptedException {
        JavaFutureAction<List<R>> running = results.collectAsync();
        try {
            return running.get();
        } catch (ExecutionException e) {
            throw TickyardException.from(e);
        } finally {
            if (!running.isDone()) {
                running.cancel(true);
            }
        }
    }

    @Override
    public Health health() {
        return session.isDone() && !session.isCompletedExceptionally() && !isStopping()
                ? Health.up().build()
                : Health.down().build();
    }

    /**
     * Spark stops without waiting for its tasks, and then logs as errors the reports that they still send. Their work
     * is taken up again at the next start. Spark's own shutdown hook and Spring's run side by side, so both call this.
     */
    private void hush() {
        logging.setLogLevel("org.apache.spark", LogLevel.OFF);
    }

    @Override
    public void close() {
        hush();
        if (!session.isCompletedExceptionally()) {
            session().stop();
        }
    }
}
