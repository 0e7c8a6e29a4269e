package io.tickyard.storage.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.testing.BatchRows;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Scratch;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Random;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Files of other writers, in their encodings, against what DuckDB reads. */
class ParquetRowsTest {
    private final Path path = Scratch.folder("foreign");

    @ParameterizedTest
    @CsvSource({"V1, zstd", "V2, snappy"})
    void readsWhatDuckDbWrites(String version, String codec) throws Exception {
        try (Connection connection = DuckDb.connect();
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    COPY (SELECT i AS l, (i % 7)::INT AS few, CASE WHEN i % 3 > 0 THEN i / 8 END AS d, (i % 5)::DOUBLE AS price,
                      i::FLOAT AS f, i % 2 = 0 AS b, CASE WHEN i // 900 % 2 = 0 THEN 'S' || i % 300 END AS symbol, md5(i::TEXT) AS t,
                      NULL::BIGINT AS nothing, to_timestamp(i) AS at FROM range(30000) r(i))
                    TO 'FILE' (FORMAT parquet, PARQUET_VERSION FORM, COMPRESSION CODEC)""".replace("FILE", path.resolve("file").toString())
                    .replace("FORM,", version + ",")
                    .replace("CODEC", codec));
        }

        assertReadsAsDuckDbDoes(
                "l BIGINT, few INT, d DOUBLE, price DOUBLE, f FLOAT, b BOOLEAN, symbol STRING, t STRING, nothing BIGINT, at TIMESTAMP");
    }

    /** Pages of different columns end at different rows, and a dictionary overflows half-way. */
    @ParameterizedTest
    @EnumSource
    void readsWhatParquetsOwnWriterWrites(ParquetProperties.WriterVersion version) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType(
                "message m { required int64 l; optional double d; optional binary t (STRING); required boolean b; }");
        Random random = new Random(1);
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(new LocalOutputFile(path.resolve("file")))
                .withType(schema)
                .withWriterVersion(version)
                .withPageSize(2000)
                .withDictionaryPageSize(4000)
                .withRowGroupSize(100_000L)
                .build()) {
            for (int row = 0; row < 20_000; row++) {
                Group values = new SimpleGroup(schema).append("l", row / 3L).append("b", random.nextBoolean());
                if (random.nextInt(10) > 0) {
                    values.append("d", random.nextInt(50) / 4.0).append("t", "é" + random.nextInt(1 + row / 20));
                }
                writer.write(values);
            }
        }

        assertReadsAsDuckDbDoes("l BIGINT, d DOUBLE, t STRING, b BOOLEAN");
    }

    private void assertReadsAsDuckDbDoes(String columns) throws IOException {
        assertThat(BatchRows.of(ParquetRows.open(
                        new Folder(path).file("file"), SparkSchemas.columns(StructType.fromDDL(columns)))))
                .isEqualTo(DuckDb.parquet(path.resolve("file")));
    }
}
