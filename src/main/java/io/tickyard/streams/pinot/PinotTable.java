package io.tickyard.streams.pinot;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The schema and the REALTIME table for one flattened topic.
 *
 * <p>The topic's keys {@code S} and {@code s} differ by case alone, which Pinot's columns may not. Each is therefore
 * renamed as it is read.
 *
 * @param crypto whether sizes are fractional, and trades have a taker's side
 */
public record PinotTable(String name, String topic, String brokers, boolean crypto) {
    static final String TOPIC_KEY = "stream.kafka.topic.name";
    static final String BROKERS_KEY = "stream.kafka.broker.list";
    private static final String TIME = "timestamp";

    private record RenamedKey(String key, String name, String type) {}

    private List<RenamedKey> dimensions() {
        List<RenamedKey> columns = new ArrayList<>(List.of(
                new RenamedKey("S", "symbol", "STRING"),
                new RenamedKey("i", "id", "LONG"),
                new RenamedKey("x", "exchange", "STRING"),
                new RenamedKey("c", "conditions", "STRING"),
                new RenamedKey("z", "tape", "STRING")));
        if (crypto) {
            columns.add(new RenamedKey("tks", "taker_side", "STRING"));
        }
        return columns;
    }

    private List<RenamedKey> metrics() {
        return List.of(new RenamedKey("p", "price", "DOUBLE"), new RenamedKey("s", "size", crypto ? "DOUBLE" : "LONG"));
    }

    Map<String, Object> schema() {
        Function<RenamedKey, Map<String, Object>> field = column ->
                Map.of("name", column.name, "dataType", column.type, "singleValueField", !column.key.equals("c"));
        return Map.of(
                "schemaName", name,
                "dimensionFieldSpecs", dimensions().stream().map(field).toList(),
                "metricFieldSpecs", metrics().stream().map(field).toList(),
                "dateTimeFieldSpecs",
                        List.of(Map.of(
                                "name",
                                TIME,
                                "dataType",
                                "LONG",
                                "format",
                                "1:MILLISECONDS:EPOCH",
                                "granularity",
                                "1:MILLISECONDS")));
    }

    Map<String, Object> configuration(PinotSettings settings) {
        List<Map<String, String>> renames = Stream.concat(dimensions().stream(), metrics().stream())
                .map(column -> Map.of("columnName", column.name, "transformFunction", '"' + column.key + '"'))
                .toList();
        Map<String, Object> starTree = Map.of(
                "dimensionsSplitOrder", List.of("symbol", "exchange"),
                "functionColumnPairs", List.of("COUNT__*", "SUM__size", "MIN__price", "MAX__price", "AVG__price"),
                "maxLeafRecords", 1);
        return Map.of(
                "tableName", name,
                "tableType", "REALTIME",
                "segmentsConfig",
                        Map.of(
                                "schemaName",
                                name,
                                "timeColumnName",
                                TIME,
                                "timeType",
                                "MILLISECONDS",
                                "retentionTimeUnit",
                                "DAYS",
                                "retentionTimeValue",
                                "7",
                                "replication",
                                String.valueOf(settings.replicas()),
                                "replicasPerPartition",
                                String.valueOf(settings.replicas())),
                "tenants", Map.of(),
                "metadata", Map.of(),
                "ingestionConfig", Map.of("transformConfigs", renames),
                "tableIndexConfig",
                        Map.of(
                                "loadMode", "MMAP",
                                "invertedIndexColumns", List.of("symbol"),
                                "starTreeIndexConfigs", List.of(starTree),
                                "streamConfigs", streamConfigs(settings)));
    }

    Map<String, String> streamConfigs(PinotSettings settings) {
        Map<String, String> stream = new TreeMap<>(Map.of(
                "streamType",
                "kafka",
                TOPIC_KEY,
                topic,
                BROKERS_KEY,
                brokers,
                "stream.kafka.consumer.type",
                "lowlevel",
                "stream.kafka.consumer.factory.class.name",
                settings.consumerFactory(),
                "stream.kafka.decoder.class.name",
                "org.apache.pinot.plugin.inputformat.json.JSONMessageDecoder",
                "stream.kafka.consumer.prop.auto.offset.reset",
                "smallest",
                "stream.kafka.isolation.level",
                "read_committed",
                "realtime.segment.flush.threshold.rows",
                "50000",
                "realtime.segment.flush.threshold.time",
                "6h"));
        stream.putAll(settings.streamConfig());
        return stream;
    }
}
