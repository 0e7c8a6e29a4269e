package io.tickyard.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.ArrowRows;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Scratch;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.ArrowUtils;

/** The hand-written page encoding, read back by DuckDB and by Parquet's own decoders. */
class ParquetEncoderTest {
    private static final Schema SCHEMA = ArrowUtils.toArrowSchema(
            StructType.fromDDL(
                    "t STRING, b BOOLEAN, i INT, l BIGINT, f FLOAT, d DOUBLE, m DECIMAL(30,4), day DATE, at TIMESTAMP"),
            "UTC",
            true,
            false);

    @Property(seed = "7", tries = 40)
    void anyBatchesComeBackWithTrueStatistics(@ForAll Compression compression, @ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Path path = Scratch.folder("parquet");
        Folder folder = new Folder(path);
        List<Map<String, Object>> written = new ArrayList<>();
        try (BufferAllocator allocator = new RootAllocator();
                StagedFile file = new StagedFile(folder, "piece", SCHEMA, compression)) {
            for (int batches = 1 + random.nextInt(4); batches > 0; batches--) {
                try (VectorSchemaRoot batch = VectorSchemaRoot.create(SCHEMA, allocator)) {
                    int rows = 4 + random.nextInt(random.nextBoolean() ? 20 : 900);
                    batch.getFieldVectors().forEach(vector -> fill(vector, rows, random));
                    batch.setRowCount(rows);
                    try (VectorSchemaRoot piece = batch.slice(random.nextInt(4))) {
                        file.write(piece);
                        written.addAll(ArrowRows.of(piece));
                    }
                }
            }
            file.commit("");
        }
        try (NewFile joined = folder.create("joined")) {
            Encoder encoder = new Encoding(Format.PARQUET, compression, true).open(joined, SCHEMA, Map.of());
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
        assertThat(readBack(folder)).isEqualTo(written);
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

    private static List<Map<String, Object>> readBack(Folder folder) throws IOException {
        List<Map<String, Object>> rows = new ArrayList<>();
        try (ParquetRows file = ParquetRows.open(folder, "joined")) {
            while (file.next()) {
                rows.addAll(ArrowRows.of(file.batch()));
            }
        }
        return rows;
    }

    private static void fill(FieldVector vector, int rows, Random random) {
        double nulls = List.of(0.0, 0.0, 0.3, 1.0).get(random.nextInt(4));
        int texts = List.of(1, 5, 200, 5000).get(random.nextInt(4));
        vector.allocateNew();
        for (int row = 0; row < rows; row++) {
            if (random.nextDouble() < nulls) {
                continue;
            }
            int text = random.nextInt(texts);
            switch (vector.getName()) {
                case "t" ->
                    ((VarCharVector) vector)
                            .setSafe(
                                    row,
                                    (text == 1 ? "" : "é ".repeat(text % 7) + text + "\0".repeat(random.nextInt(2)))
                                            .getBytes(UTF_8));
                case "b" -> ((BitVector) vector).setSafe(row, random.nextInt(2));
                case "i" -> ((IntVector) vector).setSafe(row, random.nextInt());
                case "l" -> ((BigIntVector) vector).setSafe(row, random.nextLong());
                case "f" -> ((Float4Vector) vector).setSafe(row, random.nextFloat());
                case "d" -> ((Float8Vector) vector).setSafe(row, random.nextGaussian());
                case "m" -> ((DecimalVector) vector).setSafe(row, BigDecimal.valueOf(random.nextLong(), 4));
                case "day" -> ((DateDayVector) vector).setSafe(row, random.nextInt(40_000));
                default -> ((TimeStampVector) vector).setSafe(row, random.nextLong(4_000_000_000_000_000L));
            }
        }
    }
}
