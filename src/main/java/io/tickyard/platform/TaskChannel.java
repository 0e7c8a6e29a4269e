package io.tickyard.platform;

import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries messages from running tasks to the service, over Spark's own RPC. Accumulators would arrive only with a
 * heartbeat or at a task's end, and a task here can run for hours.
 */
public final class TaskChannel implements SparkPlugin {
    private static final Logger LOG = LoggerFactory.getLogger(TaskChannel.class);
    private static final Map<String, Consumer<Object>> LISTENERS = new ConcurrentHashMap<>();
    private static volatile @Nullable PluginContext executor;

    private record Message(String topic, Serializable body) implements Serializable {}

    /** Ends a {@link #listen}. */
    public interface Subscription extends AutoCloseable {
        @Override
        void close();
    }

    /** In the service: hears a topic. The listener must be quick, since all topics share its thread. */
    public static <T> Subscription listen(String topic, Class<T> type, Consumer<T> listener) {
        LISTENERS.put(topic, body -> listener.accept(type.cast(body)));
        return () -> LISTENERS.remove(topic);
    }

    /** In a task: returns once the message has been heard. A lost message is not an error. */
    public static void send(String topic, Serializable body) {
        PluginContext context = executor;
        try {
            if (context != null) {
                context.ask(new Message(topic, body));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Exception e) {
            LOG.debug("A message on {} was lost", topic, e);
        }
    }

    @Override
    public DriverPlugin driverPlugin() {
        return new DriverPlugin() {
            @Override
            public Object receive(Object received) {
                Message message = (Message) received;
                LISTENERS.getOrDefault(message.topic, unheard -> {}).accept(message.body);
                return true;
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
