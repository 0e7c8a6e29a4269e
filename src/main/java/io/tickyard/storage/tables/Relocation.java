package io.tickyard.storage.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.tickyard.storage.warehouse.WarehouseIO;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.iceberg.FileContent;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.TableMetadataParser;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.deletes.PositionDelete;
import org.apache.iceberg.deletes.PositionDeleteWriter;
import org.apache.iceberg.encryption.EncryptedFiles;
import org.apache.iceberg.formats.FormatModelRegistry;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.DeleteSchemaUtil;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;

/**
 * Rewrites the locations in a table's metadata, for a table whose files are now in another folder. Every snapshot is kept.
 * It reads only the new folder, and only adds files there, so until the catalog points at the result nothing has changed.
 *
 * <p>Iceberg's own {@code RewriteTablePathUtil} will not do: it keeps the files' names, so in one folder it would overwrite
 * what it reads, and it refuses a table that has a file outside its folder.
 */
final class Relocation {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int PATH_FIELD = MetadataColumns.DELETE_FILE_PATH.fieldId();

    /** The status of a manifest's entry whose file has left the table, and may be gone. */
    private static final int DELETED = 2;

    private final FileIO io;
    private final String from;
    private final String to;

    /** What has been written in place of each file. Snapshots share most of theirs. */
    private final Map<String, InputFile> rewritten = new HashMap<>();

    private interface EntryChange {
        void apply(GenericRecord entry) throws IOException;
    }

    Relocation(FileIO io, String from, String to) {
        this.io = io;
        this.from = from;
        this.to = to;
    }

    /** Takes the location of a metadata file in the new folder, and returns that of its successor. */
    String rewrite(String metadata) throws IOException {
        ObjectNode table =
                (ObjectNode) JSON.readTree(TableMetadataParser.toJson(TableMetadataParser.read(io, metadata)));
        // Iceberg deletes the files in this log as they age, and they speak of the old folder.
        table.remove("metadata-log");
        moveTexts(table);
        for (JsonNode snapshot : table.path("snapshots")) {
            String list = snapshot.required("manifest-list").asText();
            ((ObjectNode) snapshot)
                    .put("manifest-list", copy(list, this::moveManifest).location());
        }
        int version = NumberUtils.toInt(StringUtils.substringBefore(FilenameUtils.getName(metadata), "-"));
        String next =
                String.format(Locale.ROOT, "%s/metadata/%05d-%s.metadata.json", to, version + 1, UUID.randomUUID());
        TableMetadataParser.write(TableMetadataParser.fromJson(table.toString()), io.newOutputFile(next));
        return next;
    }

    private String moved(String location) {
        return WarehouseIO.isWithin(location + "/", from)
                ? to + WarehouseIO.plain(location).substring(from.length())
                : location;
    }

    /** Locations also stand in summaries, statistics and properties. */
    private void moveTexts(JsonNode node) {
        node.forEach(this::moveTexts);
        if (node instanceof ObjectNode object) {
            object.properties().stream()
                    .filter(field -> field.getValue().isTextual())
                    .forEach(field -> field.setValue(
                            TextNode.valueOf(moved(field.getValue().asText()))));
        }
    }

    private void moveManifest(GenericRecord manifest) throws IOException {
        InputFile file = copy(moved(manifest.get("manifest_path").toString()), this::moveFile);
        manifest.put("manifest_path", file.location());
        manifest.put("manifest_length", file.getLength());
    }

    private void moveFile(GenericRecord entry) throws IOException {
        GenericRecord file = (GenericRecord) entry.get("data_file");
        for (String field : List.of("file_path", "referenced_data_file")) {
            if (file.hasField(field) && file.get(field) != null) {
                file.put(field, moved(file.get(field).toString()));
            }
        }
        boolean live = !entry.get("status").equals(DELETED);
        if (live && file.hasField("content") && file.get("content").equals(FileContent.POSITION_DELETES.id())) {
            movePositions(file);
        }
    }

    /** Other programs delete rows by the location of their file. Left as they are, those rows would come back. */
    private void movePositions(GenericRecord file) throws IOException {
        FileFormat format = FileFormat.fromString(file.get("file_format").toString());
        if (format != FileFormat.PUFFIN) {
            String location = file.get("file_path").toString();
            if (!rewritten.containsKey(location)) {
                rewritten.put(location, copyPositions(location, format));
            }
            InputFile copy = rewritten.get(location);
            file.put("file_path", copy.location());
            file.put("file_size_in_bytes", copy.getLength());
            file.put("split_offsets", null);
        }
        // Equal bounds say that the deletes are all of one file. Others would not keep their order, so they go.
        List<GenericRecord> lower = pathBounds(file, "lower_bounds");
        List<GenericRecord> upper = pathBounds(file, "upper_bounds");
        boolean ofOneFile = lower.size() == 1
                && upper.size() == 1
                && lower.get(0).get("value").equals(upper.get(0).get("value"));
        for (String side : List.of("lower_bounds", "upper_bounds")) {
            List<GenericRecord> bounds = ofOneFile ? pathBounds(file, side) : List.of();
            bounds.forEach(bound -> bound.put(
                    "value",
                    UTF_8.encode(
                            moved(UTF_8.decode((ByteBuffer) bound.get("value")).toString()))));
            file.put(side, bounds);
        }
    }

    private static List<GenericRecord> pathBounds(GenericRecord file, String side) {
        return file.get(side) instanceof List<?> bounds
                ? bounds.stream()
                        .map(GenericRecord.class::cast)
                        .filter(bound -> bound.get("key").equals(PATH_FIELD))
                        .toList()
                : List.of();
    }

    private InputFile copyPositions(String location, FileFormat format) throws IOException {
        OutputFile copy = newFile("data", format);
        try (CloseableIterable<Record> rows = FormatModelRegistry.<Record, Schema>readBuilder(
                                format, Record.class, io.newInputFile(location))
                        .project(DeleteSchemaUtil.pathPosSchema())
                        .build();
                PositionDeleteWriter<Void> out = FormatModelRegistry.<Void>positionDeleteWriteBuilder(
                                format, EncryptedFiles.plainAsEncryptedOutput(copy))
                        .spec(PartitionSpec.unpartitioned())
                        .build()) {
            for (Record row : rows) {
                out.write(PositionDelete.<Void>create().set(moved(row.get(0, String.class)), row.get(1, Long.class)));
            }
        }
        return io.newInputFile(copy.location());
    }

    /** Copies a manifest, or a list of them, with its schema and all that this code does not know of. */
    private InputFile copy(String location, EntryChange change) throws IOException {
        InputFile known = rewritten.get(location);
        if (known != null) {
            return known;
        }
        OutputFile copy = newFile("metadata", FileFormat.AVRO);
        try (DataFileStream<GenericRecord> entries =
                        new DataFileStream<>(io.newInputFile(location).newStream(), new GenericDatumReader<>());
                DataFileWriter<GenericRecord> out = new DataFileWriter<>(new GenericDatumWriter<GenericRecord>())) {
            entries.getMetaKeys().stream()
                    .filter(key -> !DataFileWriter.isReservedMeta(key))
                    .forEach(key -> out.setMeta(key, entries.getMeta(key)));
            out.setCodec(CodecFactory.deflateCodec(CodecFactory.DEFAULT_DEFLATE_LEVEL))
                    .create(entries.getSchema(), copy.create());
            for (GenericRecord entry : entries) {
                change.apply(entry);
                out.append(entry);
            }
        }
        InputFile written = io.newInputFile(copy.location());
        rewritten.put(location, written);
        return written;
    }

    private OutputFile newFile(String folder, FileFormat format) {
        return io.newOutputFile(
                to + "/" + folder + "/" + format.addExtension(UUID.randomUUID().toString()));
    }
}
