package io.tickyard.streams.source;

import io.tickyard.market.AssetClass;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a source's messages are.
 *
 * @param metadata what tables remember of their rows: {@code source}, and {@code feed} and the like where known
 * @param types the values of {@code T} that are expected; others may come too
 */
public record MessageOrigin(AssetClass assetClass, Map<String, String> metadata, Set<String> types)
        implements Serializable {
    public MessageOrigin from(String source) {
        Map<String, String> changed = new TreeMap<>(metadata);
        changed.put("source", source);
        return new MessageOrigin(assetClass, changed, types);
    }

    public String source() {
        return metadata.getOrDefault("source", "unknown");
    }
}
