package io.tickyard.storage.warehouse;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.SeekableInputStream;

/**
 * A folder of the warehouse, usable from the service and from Spark tasks. Files appear in it whole or not at all, and
 * no name can lead out of it.
 */
public final class Folder implements Serializable {
    private static final long serialVersionUID = 1;
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.=-]{0,199}");
    private static final ObjectMapper JSON =
            new ObjectMapper().findAndRegisterModules().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private final WarehouseBackend storage;
    private final String location;

    /** A file or folder directly inside a folder. */
    public record Entry(String name, long bytes, Instant modified) {}

    public Folder(Path path) {
        this(new Disk(), path.toAbsolutePath().normalize().toString());
    }

    Folder(WarehouseBackend storage, String location) {
        this.storage = storage;
        this.location = location;
    }

    public Folder folder(String name) {
        return new Folder(storage, path(name));
    }

    /** Starts a file that replaces any other of that name once it is committed. */
    public NewFile create(String name) throws IOException {
        return new NewFile(storage.create(path(name)));
    }

    /** Whether a file of this name has been committed. */
    public boolean has(String name) throws IOException {
        String file = path(name);
        return WarehouseBackend.call(() -> storage.io().newInputFile(file).exists());
    }

    public SeekableInputStream read(String name) throws IOException {
        return WarehouseBackend.call(file(name)::newStream);
    }

    /** A file that exists, with its length known. */
    public InputFile file(String name) throws IOException {
        InputFile file = storage.io().newInputFile(path(name));
        if (!WarehouseBackend.call(file::exists)) {
            throw new NoSuchFileException(file.location());
        }
        return file;
    }

    public void writeJson(String name, Object value) throws IOException {
        try (NewFile file = create(name)) {
            JSON.writer().without(JsonGenerator.Feature.AUTO_CLOSE_TARGET).writeValue(file, value);
            file.commit();
        }
    }

    public <T> Optional<T> readJson(String name, Class<T> type) throws IOException {
        try (InputStream in = read(name)) {
            return Optional.of(JSON.readValue(in, type));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    /** The committed files and the folders here, by name; none if this folder does not exist. */
    public List<Entry> list() throws IOException {
        return storage.list(location).stream()
                .filter(entry -> NAME.matcher(entry.name()).matches())
                .sorted(Comparator.comparing(Entry::name))
                .toList();
    }

    /** Removes this folder and all in it, if it exists. */
    public void delete() throws IOException {
        WarehouseBackend.call(() -> {
            storage.io().deletePrefix(location + "/");
            return location;
        });
    }

    /** Removes a file, if it exists. */
    public void delete(String name) throws IOException {
        String file = path(name);
        WarehouseBackend.call(() -> {
            storage.io().deleteFile(file);
            return file;
        });
    }

    String realLocation() throws IOException {
        return storage.realLocation(location);
    }

    private String path(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("Not a name for a file in the warehouse: " + name);
        }
        return location + "/" + name;
    }

    @Override
    public String toString() {
        return location;
    }
}
