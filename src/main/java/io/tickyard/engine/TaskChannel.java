package io.tickyard.engine;

import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries messages from running tasks to the service, over Spark's own RPC. Accumulators would arrive only with a
 * heartbeat or at a task's end, and carry no answer. A lost message is not an error.
 */
public final class TaskChannel implements SparkPlugin {
    private static final Logger LOG = LoggerFactory.getLogger(TaskChannel.class);
    private static final Map<String, Function<Object, Serializable>> LISTENERS = new ConcurrentHashMap<>();
    private static volatile @Nullable PluginContext executor;

    private record TopicMessage(String topic, Serializable body, boolean wantsAnswer) implements Serializable {}

    /** Ends the listening on a topic. */
    public interface Subscription extends AutoCloseable {
        @Override
        void close();
    }

    /** In the service: hears a topic. The listener must be quick, since all topics share its thread. */
    public static <T> Subscription listen(String topic, Class<T> type, Consumer<T> listener) {
        return answer(topic, type, body -> {
            listener.accept(body);
            return true;
        });
    }

    /** An answer must be of a JDK class: an executor reads it without the jars that were shipped to it. */
    static <T> Subscription answer(String topic, Class<T> type, Function<T, Serializable> listener) {
        LISTENERS.put(topic, body -> listener.apply(type.cast(body)));
        return () -> LISTENERS.remove(topic);
    }

    /** In a task: returns once the message has been heard. */
    public static void send(String topic, Serializable body) {
        Optional<Boolean> unused = ask(topic, body, Boolean.class);
    }

    static <T> Optional<T> ask(String topic, Serializable body, Class<T> answer) {
        PluginContext context = executor;
        try {
            if (context != null) {
                return Optional.of(context.ask(new TopicMessage(topic, body, true)))
                        .filter(answer::isInstance)
                        .map(answer::cast);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Exception e) {
            LOG.debug("A message on {} was lost", topic, e);
        }
        return Optional.empty();
    }

    /** Does not wait, and so works on an interrupted thread. */
    static void post(String topic, Serializable body) {
        PluginContext context = executor;
        try {
            if (context != null) {
                context.send(new TopicMessage(topic, body, false));
            }
        } catch (IOException e) {
            LOG.debug("A message on {} was lost", topic, e);
        }
    }

    /** Whether this process is an executor of a cluster. */
    static boolean isAwayFromService() {
        PluginContext context = executor;
        return context != null && !context.executorID().equals("driver");
    }

    @Override
    public DriverPlugin driverPlugin() {
        return new DriverPlugin() {
            @Override
            public @Nullable Object receive(Object received) {
                TopicMessage message = (TopicMessage) received;
                Serializable answer =
                        LISTENERS.getOrDefault(message.topic, unheard -> false).apply(message.body);
                return message.wantsAnswer ? answer : null;
            }
        };
    }

    @Override
    public ExecutorPlugin executorPlugin() {
        return new ExecutorPlugin() {
            @Override
            public void init(PluginContext context, Map<String, String> conf) {
                executor = context;
            }
        };
    }
}
