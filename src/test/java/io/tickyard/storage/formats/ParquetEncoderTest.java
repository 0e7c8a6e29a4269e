package io.tickyard.storage.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import io.tickyard.testing.BatchRows;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Scratch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.spark.sql.types.StructType;

/** The hand-written page encoding, read back by DuckDB and by Parquet's own decoders. */
class ParquetEncoderTest {
    private static final List<ColumnSpec> SCHEMA = SparkSchemas.columns(StructType.fromDDL(
            "t STRING, b BOOLEAN, i INT, l BIGINT, f FLOAT, d DOUBLE, m DECIMAL(30,4), day DATE, at TIMESTAMP"));

    @Property(seed = "7", tries = 40)
    void anyBatchesComeBackWithTrueStatistics(@ForAll Compression compression, @ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Path path = Scratch.folder("parquet");
        Folder folder = new Folder(path);
        List<Map<String, Object>> written = new ArrayList<>();
        try (StagedFile file = new StagedFile(folder, "piece", SCHEMA, compression)) {
            for (int batches = 1 + random.nextInt(4); batches > 0; batches--) {
                int rows = 4 + random.nextInt(List.of(20, 900, 7000).get(random.nextInt(3)));
                Batch batch = new Batch(
                        SCHEMA,
                        SCHEMA.stream()
                                .map(column -> fill(column, rows, random))
                                .toList(),
                        rows);
                int from = random.nextInt(4);
                file.rows().write(batch, from, rows);
                written.addAll(BatchRows.of(batch).subList(from, rows));
            }
            file.commit("");
        }
        try (NewFile joined = folder.create("joined")) {
            Encoder encoder =
                    new Encoding(Format.PARQUET, compression, true).open(joined, SCHEMA, Map.of(), FractionDigits.NONE);
            for (int copy = 0; copy < 2; copy++) {
                try (ParquetRows piece = ParquetRows.open(folder, "piece")) {
                    encoder.append(piece);
                }
            }
            encoder.finish();
            joined.commit();
        }
        written.addAll(List.copyOf(written));

        assertThat(DuckDb.parquet(path.resolve("joined"))).isEqualTo(written);
        assertThat(BatchRows.of(ParquetRows.open(folder, "joined"))).isEqualTo(written);
        assertFiltersFindEveryRow(path.resolve("joined"), written);
    }

    /** DuckDB skips row groups by their statistics, so wrong bounds would lose these rows. */
    private static void assertFiltersFindEveryRow(Path file, List<Map<String, Object>> rows) {
        List<String> counts = new ArrayList<>();
        List<Object> expected = new ArrayList<>();
        for (String column : List.of("t", "i", "l", "d", "m")) {
            List<Object> values = rows.stream()
                    .map(row -> row.get(column))
                    .filter(Objects::nonNull)
                    .sorted()
                    .toList();
            for (Object bound : values.isEmpty() ? List.of() : List.of(values.get(0), values.get(values.size() - 1))) {
                counts.add("(SELECT count(*) FROM read_parquet('%s') WHERE %s = %s) AS n%d"
                        .formatted(file, column, literal(bound), counts.size()));
                expected.add(values.stream().filter(bound::equals).count());
            }
        }
        assertThat(List.copyOf(DuckDb.query("SELECT " + String.join(",", counts))
                        .get(0)
                        .values()))
                .isEqualTo(expected);
    }

    private static String literal(Object value) {
        return value instanceof String text
                ? "decode(from_hex('" + HexFormat.of().formatHex(text.getBytes(UTF_8)) + "'))"
                : "'" + value + "'";
    }

    private static BatchColumn fill(ColumnSpec spec, int rows, Random random) {
        double nulls = List.of(0.0, 0.0, 0.3, 1.0).get(random.nextInt(4));
        int texts = List.of(1, 5, 200, 5000).get(random.nextInt(4));
        BatchColumn column = new BatchColumn(spec.type());
        for (int row = 0; row < rows; row++) {
            if (random.nextDouble() < nulls) {
                column.addNull();
                continue;
            }
            int text = random.nextInt(texts);
            switch (spec.name()) {
                case "t" ->
                    column.addBytes((text == 1 ? "" : "é ".repeat(text % 7) + text + "\0".repeat(random.nextInt(2)))
                            .getBytes(UTF_8));
                case "b" -> column.addLong(random.nextInt(2));
                case "i" -> column.addLong(random.nextInt());
                case "l" -> column.addLong(random.nextLong());
                case "f" -> column.addDouble(random.nextFloat());
                case "d" -> column.addDouble(random.nextGaussian());
                case "m" ->
                    column.addBytes(ByteBuffer.allocate(16)
                            .putLong(-random.nextInt(2))
                            .putLong(random.nextLong())
                            .array());
                case "day" -> column.addLong(random.nextInt(40_000));
                default -> column.addLong(random.nextLong(4_000_000_000_000_000L));
            }
        }
        return column;
    }
}
