package io.tickyard.streams;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.tickyard.streams.flatten.MessageCounts;
import io.tickyard.streams.source.Gap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.springframework.stereotype.Component;

/** Publishes each running stream's figures, tagged with its id. */
@Component
record StreamMeters(MeterRegistry registry) {
    private static final String PREFIX = "tickyard.stream.";
    private static final String TAG = "stream";

    void add(Pipeline pipeline) {
        gauge(pipeline, "lag", "Kafka records still to be flattened", its ->
                (double) its.vitals().lag());
        gauge(pipeline, "rate", "Rows committed a second", its -> its.vitals().rate());
        gauge(pipeline, "gaps.open", "Gaps that are yet to be filled", its -> gaps(its, Gap.GapState.OPEN));
        gauge(pipeline, "gaps.unfilled", "Gaps that could not be filled", its -> gaps(its, Gap.GapState.UNFILLED));
        counter(pipeline, "received", "Messages read from the topic", MessageCounts::received);
        counter(pipeline, "rows", "Rows committed", MessageCounts::allRows);
        counter(pipeline, "duplicates", "Events that the output already had", MessageCounts::duplicates);
        counter(pipeline, "rejects", "Messages sent to the dead-letter topic", MessageCounts::rejects);
    }

    void remove(String stream) {
        registry.getMeters().stream()
                .filter(meter -> stream.equals(meter.getId().getTag(TAG)))
                .forEach(registry::remove);
    }

    private static double gaps(Pipeline pipeline, Gap.GapState state) {
        return (double) pipeline.stream().gaps().stream()
                .filter(gap -> gap.state() == state)
                .count();
    }

    private void gauge(Pipeline pipeline, String name, String meaning, ToDoubleFunction<Pipeline> value) {
        Gauge.builder(PREFIX + name, pipeline, value)
                .description(meaning)
                .tag(TAG, pipeline.stream().id())
                .register(registry);
    }

    private void counter(Pipeline pipeline, String name, String meaning, ToLongFunction<MessageCounts> value) {
        FunctionCounter.builder(PREFIX + name, pipeline, its ->
                        (double) value.applyAsLong(its.stream().ledger().counts()))
                .description(meaning)
                .tag(TAG, pipeline.stream().id())
                .register(registry);
    }
}
