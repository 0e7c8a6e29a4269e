package io.tickyard.streams.flatten;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterators;
import io.tickyard.engine.BatchRow;
import io.tickyard.engine.SparkEngine;
import io.tickyard.market.AssetClass;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.testing.ServiceTest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The tasks and the driver together drop what one plain count over all the events would. */
class MicroBatchTest extends ServiceTest {
    private static final long START = 1_699_564_800_000L;
    private static final int PARTITIONS = 3;

    private record Event(EventKind kind, String symbol, long millis, int price) {
        String json() {
            return "{\"T\":\"%s\",\"S\":\"%s\",\"p\":%d,\"s\":1,\"bp\":%3$d,\"t\":%d}"
                    .formatted(kind.type(), symbol, price, millis);
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachEventIsKeptAsOftenAsOneRecordHasItLessWhatIsHeld(int seed) {
        Random random = new Random(seed);
        boolean keyed = seed % 2 == 0;
        int span = seed % 4 < 2 ? 30 : 3000;
        List<List<List<Event>>> topic = new ArrayList<>();
        for (int partition = 0; partition < PARTITIONS; partition++) {
            String symbol = keyed ? "S" + partition : "S";
            topic.add(IntStream.range(0, span == 30 ? 8 : 300)
                    .mapToObj(record -> events(random, symbol, span))
                    .toList());
        }
        List<Event> held = seed % 3 == 0 ? List.of() : events(random, keyed ? "S1" : "S", span / 3);
        Map<Event, Long> expected = new HashMap<>();
        topic.stream()
                .flatMap(List::stream)
                .forEach(record -> count(record).forEach((event, times) -> expected.merge(event, times, Math::max)));
        count(held).forEach((event, times) -> expected.computeIfPresent(event, (same, all) -> all - times));
        expected.values().removeIf(times -> times <= 0);

        try (MicroBatch batch = batch(topic)) {
            MessageDecoder decoder = new MessageDecoder(AssetClass.STOCKS);
            decoder.add(0, 0, 0, record(held));
            EventKeys heldKeys = decoder.take().keys();
            batch.dropDuplicates(
                    held.stream().collect(Collectors.toMap(Event::kind, event -> event.millis * 1000, Math::max)),
                    (keys, filter) -> filter.alreadyHeld(heldKeys));

            List<Event> kept = new ArrayList<>(kept(batch, EventKind.TRADES, "price"));
            kept.addAll(kept(batch, EventKind.QUOTES, "bid_price"));
            assertThat(count(kept)).isEqualTo(expected);
            assertThat(batch.kept())
                    .isEqualTo(kept.stream().collect(Collectors.groupingBy(Event::kind, Collectors.counting())));
            assertThat(batch.duplicates()).isPositive().isEqualTo(batch.events() - kept.size());
            assertThat(batch.records())
                    .isEqualTo((long) PARTITIONS * topic.get(0).size());
            assertThat(batch.offsets().values()).hasSize(PARTITIONS).containsOnly((long)
                    topic.get(0).size());
        }
    }

    @Test
    void recordsThatHaveChangedSinceTheSurveyFailTheTask() {
        MessageDecoder decoder = new MessageDecoder(AssetClass.STOCKS);
        decoder.add(0, 0, 0, record(List.of(new Event(EventKind.TRADES, "S", START, 1))));
        List<Events> one = List.of(decoder.take());

        assertThat(Iterators.size(KeptEvents.all(one.iterator(), new BitSet(), 1)))
                .isOne();
        assertThatThrownBy(() -> Iterators.size(KeptEvents.all(one.iterator(), new BitSet(), 2)))
                .hasMessage("A batch had 2 events, and now has 1");
    }

    /** They lie close together, so that a record has twins. */
    private static List<Event> events(Random random, String symbol, int span) {
        long first = START + random.nextInt(span);
        return IntStream.range(0, random.nextInt(120))
                .mapToObj(i -> new Event(
                        random.nextBoolean() ? EventKind.TRADES : EventKind.QUOTES,
                        symbol,
                        first + random.nextInt(20),
                        random.nextInt(2)))
                .toList();
    }

    private static Map<Event, Long> count(List<Event> events) {
        return events.stream().collect(Collectors.groupingBy(event -> event, Collectors.counting()));
    }

    private static byte[] record(List<Event> events) {
        return events.stream()
                .map(Event::json)
                .collect(Collectors.joining(",", "[", "]"))
                .getBytes(UTF_8);
    }

    private static MicroBatch batch(List<List<List<Event>>> topic) {
        List<Row> rows = new ArrayList<>();
        for (int partition = 0; partition < topic.size(); partition++) {
            long offset = 0;
            for (List<Event> events : topic.get(partition)) {
                rows.add(RowFactory.create(partition, offset++, Instant.EPOCH, record(events)));
            }
        }
        SparkSession spark = SERVICE.getBean(SparkEngine.class).session();
        return new MicroBatch(
                spark.createDataFrame(
                        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, topic.size()),
                        StructType.fromDDL("partition INT, offset BIGINT, timestamp TIMESTAMP, value BINARY")),
                AssetClass.STOCKS);
    }

    private static List<Event> kept(MicroBatch batch, EventKind kind, String price) {
        int ordinal = ColumnSpec.names(kind.specs(AssetClass.STOCKS)).indexOf(price);
        return batch.rows(kind).batches().flatMap(BatchRow::over).map(row -> row.copy()).collect().stream()
                .map(row -> new Event(kind, row.getString(0), row.getLong(1) / 1000, (int) row.getDouble(ordinal)))
                .toList();
    }
}
