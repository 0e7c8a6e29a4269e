package io.tickyard.storage.formats;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file of flat columns. Page checksums are verified. */
public final class ParquetRows implements Batches {
    public static final int BYTES_OF_A_CHUNKS_METADATA = 800;

    /** By location and length. Parsing a footer takes longer than reading a symbol's month. */
    private static final Cache<String, ParquetMetadata> FOOTERS = CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumWeight(Runtime.getRuntime().maxMemory() / 16 / BYTES_OF_A_CHUNKS_METADATA)
            .<String, ParquetMetadata>weigher(
                    (file, footer) -> (2 + footer.getBlocks().size())
                            * footer.getFileMetaData().getSchema().getFieldCount())
            .expireAfterAccess(Duration.ofHours(1))
            .build();

    private final SeekableInputStream stream;
    private final ParquetFileReader reader;
    private final MessageType stored;
    private List<ColumnSpec> columns = List.of();

    /** For each of the columns, where the file has it. */
    private List<Optional<ColumnDescriptor>> sources = List.of();

    /** The same as a place among a row group's chunks, which are in the order of the schema; or -1. */
    private int[] places = {};

    private List<ChunkDecoder> decoders = List.of();
    private @Nullable StoredGroup upcoming;
    private int nextGroup;
    private long leftInGroup;

    private ParquetRows(org.apache.iceberg.io.InputFile file, @Nullable ParquetMetadata footer) throws IOException {
        ParquetStreams.WarehouseInput input = new ParquetStreams.WarehouseInput(file);
        this.stream = input.newStream();
        ParquetReadOptions options = ParquetReadOptions.builder(new PlainParquetConfiguration())
                .withCodecFactory(PageCodec.FACTORY)
                .withPageChecksumVerification(true)
                .build();
        // It closes the stream if it fails.
        this.reader = footer == null
                ? new ParquetFileReader(input, options, stream)
                : new ParquetFileReader(input, footer, options, stream);
        this.stored = reader.getFileMetaData().getSchema();
    }

    /** All columns of a file that this service wrote. */
    public static ParquetRows open(Folder folder, String name) throws IOException {
        ParquetRows rows = new ParquetRows(folder.file(name), null);
        return rows.reading(
                rows.stored.getFields().stream().map(ParquetTypes::spec).toList());
    }

    /** The same for several files, each opened when its turn comes. */
    public static List<Batches.Source> sources(Folder folder, List<String> names) {
        return names.stream()
                .<Batches.Source>map(name -> () -> open(folder, name))
                .toList();
    }

    /** Columns are found by their ids, or by name if they have none. One that the file lacks is null. */
    public static ParquetRows open(org.apache.iceberg.io.InputFile file, List<ColumnSpec> columns) throws IOException {
        return new ParquetRows(file, null).reading(columns);
    }

    /** The same for a file whose name is never given to other bytes, as in a table. Its footer is remembered. */
    public static ParquetRows openImmutable(org.apache.iceberg.io.InputFile file, List<ColumnSpec> columns)
            throws IOException {
        String key = file.location() + " " + file.getLength();
        ParquetRows rows = new ParquetRows(file, FOOTERS.getIfPresent(key));
        FOOTERS.put(key, rows.reader.getFooter());
        return rows.reading(columns);
    }

    private ParquetRows reading(List<ColumnSpec> wanted) {
        columns = wanted;
        sources = wanted.stream()
                .map(column -> find(column).map(type -> stored.getColumnDescription(new String[] {type.getName()})))
                .toList();
        List<ColumnDescriptor> all = stored.getColumns();
        places = sources.stream()
                .mapToInt(source -> source.map(all::indexOf).orElse(-1))
                .toArray();
        reader.setRequestedSchema(new MessageType(
                stored.getName(),
                sources.stream()
                        .flatMap(Optional::stream)
                        .<Type>map(ColumnDescriptor::getPrimitiveType)
                        .distinct()
                        .toList()));
        return this;
    }

    private Optional<Type> find(ColumnSpec column) {
        return stored.getFields().stream()
                .filter(type -> column.id() == ColumnSpec.NO_ID
                        ? type.getName().equals(column.name())
                        : type.getId() != null && type.getId().intValue() == column.id())
                .filter(type -> ParquetTypes.isReadable(type, column))
                .findFirst();
    }

    /** False where another program has stored the columns in a way that needs Iceberg's own reader. */
    public boolean isReadable() {
        return stored.getFields().stream()
                        .allMatch(type -> type.getId() != null
                                && columns.stream()
                                        .allMatch(column ->
                                                column.id() != type.getId().intValue()
                                                        || ParquetTypes.isReadable(type, column)))
                && reader.getRowGroups().stream()
                        .allMatch(group -> group.getRowCount() <= Integer.MAX_VALUE
                                && group.getColumns().stream().allMatch(chunk -> PageCodec.knows(chunk.getCodec())));
    }

    public List<ColumnSpec> columns() {
        return columns;
    }

    Map<String, String> metadata() {
        return reader.getFileMetaData().getKeyValueMetaData();
    }

    @Override
    public @Nullable StoredGroup nextGroup() {
        List<BlockMetaData> groups = reader.getRowGroups();
        while (nextGroup < groups.size() && groups.get(nextGroup).getRowCount() == 0) {
            nextGroup++;
        }
        if (upcoming == null && leftInGroup == 0 && nextGroup < groups.size()) {
            BlockMetaData group = groups.get(nextGroup);
            List<@Nullable ColumnChunkMetaData> chunks = new ArrayList<>();
            for (int place : places) {
                chunks.add(place < 0 ? null : group.getColumns().get(place));
            }
            upcoming = new StoredGroup(stream, (int) group.getRowCount(), columns, chunks);
        }
        return upcoming;
    }

    @Override
    public void skipGroup() {
        upcoming = null;
        nextGroup++;
    }

    @Override
    public @Nullable Batch next() throws IOException {
        if (leftInGroup == 0 && !startGroup()) {
            return null;
        }
        // A batch ends with a page, so that in this service's own files each page becomes a column as it is.
        int count = (int) Math.min(leftInGroup, 3 * Batch.USUAL_ROWS);
        for (ChunkDecoder decoder : decoders) {
            count = Math.min(count, decoder.leftInPage());
        }
        List<BatchColumn> values = new ArrayList<>();
        for (int i = 0, next = 0; i < columns.size(); i++) {
            values.add(
                    sources.get(i).isPresent()
                            ? decoders.get(next++).take(count)
                            : BatchColumn.ofNulls(columns.get(i).type(), count));
        }
        leftInGroup -= count;
        decoders = leftInGroup == 0 ? List.of() : decoders;
        return new Batch(columns, values, count);
    }

    private boolean startGroup() throws IOException {
        StoredGroup group = nextGroup();
        if (group == null) {
            return false;
        }
        PageReadStore pages = reader.readRowGroup(nextGroup);
        decoders = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            if (sources.get(i).isPresent()) {
                ColumnDescriptor source = sources.get(i).get();
                decoders.add(new ChunkDecoder(
                        source, pages.getPageReader(source), columns.get(i).type()));
            }
        }
        skipGroup();
        leftInGroup = group.rows();
        return true;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
