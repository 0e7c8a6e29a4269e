package io.tickyard.storage.results;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.errors.Reject;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** One task's malformed records, as JSON Lines. The file is made only if there are any. */
public final class RejectsFile implements Closeable {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Folder folder;
    private final String name;
    private @Nullable NewFile file;

    public RejectsFile(Folder folder, String name) {
        this.folder = folder;
        this.name = name;
    }

    /** Joins the files of all tasks into the one of a result; null if there are none. */
    public static Manifest.@Nullable File join(Folder folder, List<String> names, long records, Folder result)
            throws IOException {
        if (names.isEmpty()) {
            return null;
        }
        try (NewFile all = result.create(Manifest.REJECTS)) {
            for (String name : names) {
                try (InputStream some = folder.read(name)) {
                    some.transferTo(all);
                }
            }
            return Manifest.File.of(Manifest.REJECTS, records, all.commit());
        }
    }

    public void add(Reject reject) throws IOException {
        ObjectNode json = JSON.createObjectNode();
        if (reject.line() == null) {
            json.put("symbol", reject.symbol());
        } else {
            json.put("line", reject.line());
        }
        if (reject.column() != null) {
            json.put("column", reject.column());
        }
        if (file == null) {
            file = folder.create(name);
        }
        file.write(JSON.writeValueAsBytes(json.put("reason", reject.reason()).put("record", reject.record())));
        file.write('\n');
    }

    public void commit() throws IOException {
        if (file != null) {
            file.commit();
        }
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(file);
    }
}
