package io.tickyard.storage.formats;

import static io.tickyard.benchmark.Figures.race;
import static io.tickyard.benchmark.Figures.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import io.tickyard.testing.Scratch;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.execution.datasources.parquet.VectorizedParquetRecordReader;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The hand-written parts of the formats, each against the library that could replace it. One thread, a million trades. */
class HandWrittenBenchmark {
    private static final List<ColumnSpec> COLUMNS = SparkSchemas.columns(
            StructType.fromDDL(
                    "symbol STRING, time TIMESTAMP, time_ns BIGINT, price DOUBLE, size BIGINT, exchange STRING, conditions STRING"));
    private static final MessageType SCHEMA = new MessageType(
            "trades", COLUMNS.stream().<Type>map(ParquetTypes::of).toList());
    private static final List<Batch> TRADES =
            IntStream.range(0, 100).mapToObj(HandWrittenBenchmark::trades).toList();

    private final Path path = Scratch.folder("trades");
    private final Folder folder = new Folder(path);
    private int fileRows;

    private static Batch trades(int page) {
        Random random = new Random(page);
        Batch batch = new Batch(COLUMNS);
        for (int row = 0; row < 10_000; row++, batch.endRow()) {
            long nanos = 1_709_562_600_000_000_000L + (page * 10_000L + row) * 20_000_000 + random.nextInt(20_000_000);
            batch.column(0).addBytes("AAPL".getBytes(UTF_8));
            batch.column(1).addLong(nanos / 1000);
            batch.column(2).addLong(nanos);
            batch.column(3).addDouble((17_000 + page + random.nextInt(30)) / 100.0);
            batch.column(4).addLong(1 + random.nextInt(300));
            batch.column(5).addBytes(new byte[] {(byte) ('A' + random.nextInt(15))});
            batch.column(6)
                    .addBytes(
                            List.of("@", "@,I", "@,F,I").get(random.nextInt(3)).getBytes(UTF_8));
        }
        return batch;
    }

    @Test
    void writing() throws Exception {
        double[] seconds = race(
                10,
                () -> write(Encoding.of(Format.PARQUET), OutputStream.nullOutputStream(), TRADES),
                HandWrittenBenchmark::writeByParquet);
        report("Writing Parquet: its own column writer takes %.1f times as long", seconds[1] / seconds[0]);
    }

    /** A read of one symbol's day or month takes a row group or two from each file. */
    @ParameterizedTest
    @ValueSource(ints = {2, 100})
    void reading(int pages) throws Exception {
        try (NewFile file = folder.create("trades")) {
            write(Encoding.of(Format.PARQUET), file, TRADES.subList(0, pages));
            file.commit();
        }
        fileRows = pages * TRADES.get(0).rows();
        double[] seconds = race(2000 / pages, this::read, this::readByParquet, this::readBySpark);
        report(
                "Reading %,d rows of Parquet into batches: its own column reader takes %.1f times as long, and Spark's vectorized one %.1f times",
                fileRows, seconds[1] / seconds[0], seconds[2] / seconds[0]);
    }

    @Test
    void text() throws Exception {
        double[] seconds = race(
                5,
                () -> write(Encoding.of(Format.CSV), OutputStream.nullOutputStream(), TRADES),
                HandWrittenBenchmark::formatByLibraries);
        report("Writing CSV: the formatters of Jackson and the JDK take %.1f times as long", seconds[1] / seconds[0]);
    }

    private static void write(Encoding encoding, OutputStream out, List<Batch> rows) throws IOException {
        Encoder encoder = encoding.open(out, COLUMNS, Map.of(), FractionDigits.of(TRADES.get(0)));
        encoder.append(Batches.of(rows.iterator()));
        encoder.finish();
    }

    private static void writeByParquet() {
        for (List<Batch> group : Lists.partition(TRADES, 6)) {
            try (var pages = new ColumnChunkPageWriteStore(
                            PageCodec.of(Compression.ZSTD), SCHEMA, new HeapByteBufferAllocator(), 64, true);
                    ColumnWriteStore store = ParquetProperties.builder().build().newColumnWriteStore(SCHEMA, pages)) {
                List<ColumnWriter> writers =
                        SCHEMA.getColumns().stream().map(store::getColumnWriter).toList();
                for (Batch batch : group) {
                    for (int row = 0; row < batch.rows(); row++, store.endRecord()) {
                        for (int i = 0; i < writers.size(); i++) {
                            BatchColumn column = batch.column(i);
                            switch (column.type()) {
                                case TEXT ->
                                    writers.get(i)
                                            .write(
                                                    Binary.fromConstantByteArray(
                                                            column.bytes(), column.offsets()[row], column.length(row)),
                                                    0,
                                                    1);
                                case DOUBLE -> writers.get(i).write(column.real(row), 0, 1);
                                default -> writers.get(i).write(column.number(row), 0, 1);
                            }
                        }
                    }
                }
                store.flush();
            }
        }
    }

    private void read() throws IOException {
        int[] rows = {0};
        try (ParquetRows file = ParquetRows.open(folder, "trades")) {
            file.forEach(batch -> rows[0] += batch.rows());
        }
        assertThat(rows[0]).isEqualTo(fileRows);
    }

    private void readByParquet() throws IOException {
        int values = 0;
        try (ParquetFileReader file = new ParquetFileReader(
                new ParquetStreams.WarehouseInput(folder.file("trades")),
                ParquetReadOptions.builder(new PlainParquetConfiguration())
                        .withCodecFactory(PageCodec.FACTORY)
                        .withPageChecksumVerification(true)
                        .build())) {
            for (PageReadStore group = file.readNextRowGroup(); group != null; group = file.readNextRowGroup()) {
                var store = new ColumnReadStoreImpl(
                        group,
                        new DummyRecordConverter(SCHEMA).getRootConverter(),
                        SCHEMA,
                        file.getFileMetaData().getCreatedBy());
                for (int i = 0; i < COLUMNS.size(); i++) {
                    ColumnReader reader =
                            store.getColumnReader(SCHEMA.getColumns().get(i));
                    BatchColumn column = new BatchColumn(COLUMNS.get(i).type());
                    for (int row = 0; row < group.getRowCount(); row++, reader.consume()) {
                        switch (column.type()) {
                            case TEXT -> column.addBytes(reader.getBinary().getBytesUnsafe());
                            case DOUBLE -> column.addDouble(reader.getDouble());
                            default -> column.addLong(reader.getLong());
                        }
                    }
                    values += column.rows();
                }
            }
        }
        assertThat(values).isEqualTo(fileRows * COLUMNS.size());
    }

    private void readBySpark() throws IOException {
        int values = 0;
        try (VectorizedParquetRecordReader file = new VectorizedParquetRecordReader(false, Batch.USUAL_ROWS)) {
            file.initialize(path.resolve("trades").toString(), null);
            ColumnarBatch batch = file.resultBatch();
            while (file.nextBatch()) {
                for (int i = 0; i < COLUMNS.size(); i++) {
                    values += copy(batch.column(i), COLUMNS.get(i).type(), batch.numRows())
                            .rows();
                }
            }
        }
        assertThat(values).isEqualTo(fileRows * COLUMNS.size());
    }

    private static BatchColumn copy(ColumnVector vector, ValueType type, int rows) {
        if (type == ValueType.TEXT) {
            BatchColumn texts = new BatchColumn(type);
            IntStream.range(0, rows)
                    .forEach(row -> texts.addBytes(vector.getUTF8String(row).getBytes()));
            return texts;
        }
        return BatchColumn.ofNumbers(
                type,
                new BitSet(),
                type == ValueType.DOUBLE
                        ? Arrays.stream(vector.getDoubles(0, rows))
                                .mapToLong(Double::doubleToRawLongBits)
                                .toArray()
                        : vector.getLongs(0, rows));
    }

    private static void formatByLibraries() throws IOException {
        DateTimeFormatter times =
                new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);
        try (Writer out = new BufferedWriter(new OutputStreamWriter(OutputStream.nullOutputStream(), UTF_8))) {
            StringBuilder line = new StringBuilder();
            for (Batch batch : TRADES) {
                for (int row = 0; row < batch.rows(); row++) {
                    line.setLength(0);
                    for (int i = 0; i < batch.width(); i++) {
                        BatchColumn column = batch.column(i);
                        switch (column.type()) {
                            case TEXT -> line.append(CsvText.escape(column.text(row)));
                            case DOUBLE -> line.append(ColumnText.plain(column.real(row)));
                            case TIMESTAMP ->
                                times.formatTo(Instant.EPOCH.plus(column.number(row), ChronoUnit.MICROS), line);
                            default -> line.append(column.number(row));
                        }
                        line.append(',');
                    }
                    out.append(line);
                }
            }
        }
    }
}
