package io.tickyard.storage.tables;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.iceberg.Table;
import org.apache.iceberg.exceptions.NotFoundException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** JSON that lies beside a table and goes with it, but is no part of any snapshot. Losing it must cost only requests. */
public record KeptFile<T>(String name, TypeReference<T> type) {
    private static final Logger LOG = LoggerFactory.getLogger(KeptFile.class);
    private static final ObjectMapper JSON =
            new ObjectMapper().findAndRegisterModules().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    /** Empty if there is none. A file that was torn, by a crash or by two writers at once, fails its checksum. */
    public Optional<T> read(Table table) {
        try (InputStream file = table.io().newInputFile(location(table)).newStream();
                InputStream in = new GZIPInputStream(file)) {
            return Optional.of(JSON.readValue(in.readAllBytes(), type));
        } catch (NotFoundException e) {
            return Optional.empty();
        } catch (IOException | UncheckedIOException e) {
            LOG.warn("Going on without the {} of {}: {}", name, table.name(), e.toString());
            return Optional.empty();
        }
    }

    public void write(Table table, T value) throws IOException {
        try (OutputStream file = table.io().newOutputFile(location(table)).createOrOverwrite();
                OutputStream out = new GZIPOutputStream(file)) {
            JSON.writer().without(JsonGenerator.Feature.AUTO_CLOSE_TARGET).writeValue(out, value);
        }
    }

    private String location(Table table) {
        return table.location() + "/kept/" + name + ".json.gz";
    }
}
