package io.tickyard.extract.adjust;

import com.fasterxml.jackson.core.type.TypeReference;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.tickyard.storage.tables.KeptFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.Table;

/** The evidence of each table's symbols, in files beside it. There are many, so that one symbol's costs little to write. */
final class EvidenceStore {
    private static final int FILES = 64;
    private static final TypeReference<Map<String, List<FactorEvidence>>> CONTENT = new TypeReference<>() {};

    private final Cache<String, Map<String, List<FactorEvidence>>> read =
            CacheBuilder.newBuilder().maximumSize(16 * FILES).softValues().build();

    /** One for each of the symbol's securities, oldest first. */
    List<FactorEvidence> of(Table table, String symbol) {
        return content(table, number(symbol)).getOrDefault(symbol, List.of());
    }

    /** Those who write to one table must take turns. */
    void put(Table table, Map<String, List<FactorEvidence>> found) throws IOException {
        Map<Integer, Map<String, List<FactorEvidence>>> changed = new HashMap<>();
        found.forEach((symbol, evidence) -> changed.computeIfAbsent(
                        number(symbol), number -> new HashMap<>(content(table, number)))
                .put(symbol, evidence));
        for (Map.Entry<Integer, Map<String, List<FactorEvidence>>> one : changed.entrySet()) {
            file(one.getKey()).write(table, one.getValue());
            read.put(table.uuid() + " " + one.getKey(), one.getValue());
        }
    }

    private Map<String, List<FactorEvidence>> content(Table table, int number) {
        return read.asMap()
                .computeIfAbsent(
                        table.uuid() + " " + number,
                        first -> file(number).read(table).orElse(Map.of()));
    }

    private static int number(String symbol) {
        return Math.floorMod(symbol.hashCode(), FILES);
    }

    private static KeptFile<Map<String, List<FactorEvidence>>> file(int number) {
        return new KeptFile<>("factors-1-" + number, CONTENT);
    }
}
