package io.tickyard.storage.tables;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.iceberg.Table;

/** What a table's rows are, kept among its properties. Rows of two kinds must not meet in one table. */
public record RowKind(SortedMap<String, String> values) {
    private static final String PREFIX = "tickyard.";
    private static final String SOURCE = "source";
    private static final List<String> DEFINING = Stream.concat(
                    Stream.of("dataset", "session", "every"),
                    Stream.of(Parameter.values())
                            .filter(parameter -> parameter != Parameter.ASOF)
                            .map(Parameter::label))
            .toList();

    /** What Alpaca takes these to be where they are not set. */
    private static final Map<String, String> IMPLIED =
            Map.of(Parameter.REGION.label(), "us", Parameter.DATA_QUALITY.label(), "complete");

    private static final Set<String> SIMULATED = Set.of("simulator", "generator");

    /** Takes from a result's metadata what a table remembers. */
    public static RowKind of(Map<String, String> metadata) {
        return from(metadata, "");
    }

    public static RowKind of(Table table) {
        return from(table.properties(), PREFIX);
    }

    private static RowKind from(Map<String, String> texts, String prefix) {
        SortedMap<String, String> values = new TreeMap<>();
        Stream.concat(DEFINING.stream(), Stream.of(SOURCE, "zone"))
                .filter(key -> texts.containsKey(prefix + key))
                .forEach(key -> values.put(key, texts.get(prefix + key)));
        values.entrySet().removeAll(IMPLIED.entrySet());
        return new RowKind(values);
    }

    /** Empty for a table that another program made. */
    public String source() {
        return values.getOrDefault(SOURCE, "");
    }

    public boolean isSimulated() {
        return SIMULATED.contains(source());
    }

    public String dataset() {
        return values.getOrDefault("dataset", "");
    }

    /** That of any of Alpaca's rows, a stream's corrections and halts included. Their dataset begins with it. */
    public Optional<AssetClass> market() {
        return Stream.of(AssetClass.values())
                .filter(market -> dataset().startsWith(market.label() + "_"))
                .findFirst();
    }

    /** Empty for rows that are not Alpaca's. */
    public Optional<RecordKind> records() {
        return Dataset.ofLabel(dataset()).map(Dataset::kind);
    }

    /** Empty unless the rows are Alpaca's, and no series. */
    public Optional<RecordKind> events() {
        return records().filter(kind -> kind.shape() == Shape.EVENTS);
    }

    /** Whether these are a stream's rows of this label, such as {@code cancels}, from the market and feed of the others. */
    public boolean isBeside(RowKind others, String label) {
        SortedMap<String, String> expected = new TreeMap<>(others.values);
        expected.put("dataset", others.market().map(AssetClass::label).orElse("") + "_" + label);
        return differences(new RowKind(expected)).isEmpty();
    }

    Map<String, String> toProperties() {
        Map<String, String> properties = new HashMap<>();
        values.forEach((key, value) -> properties.put(PREFIX + key, value));
        return properties;
    }

    /** How rows of another kind differ from this table's, in words; none if they may join it. */
    public List<String> differences(RowKind rows) {
        List<String> differences = new ArrayList<>();
        if (isSimulated() != rows.isSimulated()) {
            differences.add(
                    isSimulated()
                            ? "it holds simulated rows, and these are not simulated"
                            : "it holds real rows, and these are simulated");
        }
        // Two datasets differ in much else, which would only bury the point.
        for (String key : dataset().equals(rows.dataset()) ? DEFINING : List.of("dataset")) {
            String held = values.getOrDefault(key, "not set");
            String given = rows.values.getOrDefault(key, "not set");
            if (!held.equals(given)) {
                differences.add("its " + key + " is " + held + ", and the rows' is " + given);
            }
        }
        return differences;
    }
}
