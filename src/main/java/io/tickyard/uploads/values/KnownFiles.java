package io.tickyard.uploads.values;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Reads the tables of what vendors' files look like, which lie among the resources. */
public final class KnownFiles {
    /** A list or a map that is left out is empty. */
    private static final YAMLMapper YAML = YAMLMapper.builder()
            .withConfigOverride(List.class, list -> list.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
            .withConfigOverride(Map.class, map -> map.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
            .build();

    private KnownFiles() {}

    public static <T> T read(String name, TypeReference<T> type) {
        try (InputStream table = KnownFiles.class.getResourceAsStream("/known-files/" + name)) {
            return YAML.readValue(table, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
