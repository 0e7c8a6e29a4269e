package io.tickyard.streams;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.tickyard.streams.flatten.Counts;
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
        gauge(pipeline, "gaps.open", "Gaps that are yet to be filled", its -> gaps(its, Gap.State.OPEN));
        gauge(pipeline, "gaps.unfilled", "Gaps that could not be filled", its -> gaps(its, Gap.State.UNFILLED));
        counter(pipeline, "received", "Messages read from the topic", Counts::received);
        counter(pipeline, "rows", "Rows committed", Counts::allRows);
        counter(pipeline, "duplicates", "Events that the output already had", Counts::duplicates);
        counter(pipeline, "rejects", "Messages sent to the dead-letter topic", Counts::rejects);
    }

    void remove(String stream) {
        registry.getMeters().stream()
                .filter(meter -> stream.equals(meter.getId().getTag(TAG)))
                .forEach(registry::remove);
    }

    private static double gaps(Pipeline pipeline, Gap.State state) {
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

    private void counter(Pipeline pipeline, String name, String meaning, ToLongFunction<Counts> value) {
        FunctionCounter.builder(PREFIX + name, pipeline, its ->
                        (double) value.applyAsLong(its.stream().ledger().counts()))
                .description(meaning)
                .tag(TAG, pipeline.stream().id())
                .register(registry);
    }
}
