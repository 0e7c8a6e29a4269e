package io.tickyard.system;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.testing.Api;
import io.tickyard.testing.Python;
import io.tickyard.testing.TableApi;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** pandas, pyarrow, Polars and PyIceberg get every row. {@code -Dseed=N} tries other data. */
class OutsideReadersIT extends PackagedService {
    private static final long SEED = Long.getLong("seed", 7);
    private static final int ROWS = 260_000;

    /** For each type, a value that moves with the row, so that statistics can prune; then its awkward values. */
    private static final Map<String, List<String>> TYPES = new TreeMap<>(Map.ofEntries(
            entry("boolean", List.of("id > 130000", "true", "false")),
            entry("int", List.of("id - 1000", "-2147483648", "2147483647")),
            entry("bigint", List.of("1000 - id * 7", "-9223372036854775807L", "9223372036854775807L")),
            entry("float", List.of("id / 4", "'NaN'", "'-0.0'", "'Infinity'", "'-Infinity'")),
            entry("double", List.of("id / 8", "'NaN'", "'-0.0'", "'Infinity'", "'-Infinity'", "4.9E-324")),
            entry("decimal(20,4)", List.of("id / 16 - 100", "-9999999999999999.9999", "9999999999999999.9999")),
            entry(
                    "string",
                    List.of("lpad(id div 500, 6, '0')", "''", "'é'", "'\uD83D\uDE00'", "lpad('', 3000, '\uFFFD')")),
            entry("binary", List.of("unhex(lpad(hex(id * 60), 6, '0'))", "X''", "X'80'", "unhex(lpad('', 198, 'F'))")),
            entry("date", List.of("date_from_unix_date(int(id div 100) - 99)", "'1600-01-01'", "'9999-12-31'")),
            entry("timestamp", List.of("timestamp_micros(id * 999 - 5000)", "'1900-01-01'", "'2262-01-01'")),
            entry("timestamp_ntz", List.of("timestamp_micros(5000 - id * 999)", "'1900-01-01'", "'2262-01-01'"))));

    @Test
    void aPrunedReadEqualsAFullScanForEveryType() {
        Api api = service.start().api();
        String sql = query(new Random(SEED));
        Path onePart = TableApi.query(api, sql.formatted(1)).succeeded().download("parquet");
        Path joinedParts = TableApi.query(api, sql.formatted(3)).succeeded().download("parquet");
        ObjectNode intoTable = Api.JSON.createObjectNode().put("sql", sql.formatted(2));
        intoTable.putObject("output").put("table", "every_type");
        new Api.Job(
                        api,
                        api.postExactly("/jobs/query?wait=170s", intoTable.toString())
                                .json())
                .succeeded();
        String table = new TableApi(api, "every_type")
                .describe()
                .path("metadataLocation")
                .asText();

        assertThat(Python.run("src/test/python/pruned_reads.py", SEED, onePart, joinedParts, table))
                .as("seed %d", SEED)
                .matches("\\d{4,} filters, 0 wrong");

        pandasReadsANaNAndACsvOfTimesWithANull(api);
    }

    private static void pandasReadsANaNAndACsvOfTimesWithANull(Api api) {
        Path withNaN = TableApi.query(
                        api,
                        "SELECT id, CASE WHEN id = 5 THEN sqrt(-1) ELSE double(id) END x FROM range(0, 30000, 1, 1)")
                .download("parquet");
        Path times = TableApi.query(
                        api, "SELECT if(id = 1, NULL, timestamp_millis(id * 250)) AS t FROM range(0, 6, 1, 1)")
                .download("csv");

        assertThat(Python.run("-c", """
                import sys, pandas
                times = pandas.to_datetime(pandas.read_csv(sys.argv[2]).t)
                print(len(pandas.read_parquet(sys.argv[1], filters=[("x", "<", 100)])), len(times), times.isna().sum())
                """, withNaN, times)).isEqualTo("99 6 1");
    }

    /** Each awkward value stands in a row or two, and nulls both alone and in a run longer than a page. */
    private static String query(Random random) {
        StringJoiner columns = new StringJoiner(", ", "SELECT id, ", " FROM range(0, " + ROWS + ", 1, %d)");
        TYPES.forEach((type, values) -> {
            int nulls = random.nextInt(ROWS);
            StringBuilder column = new StringBuilder("CASE");
            for (String awkward : values.subList(1, values.size())) {
                column.append(" WHEN id IN (%d, %d) THEN cast(%s AS %s)"
                        .formatted(random.nextInt(5000), random.nextInt(ROWS), awkward, type));
            }
            columns.add(column.append(" WHEN id BETWEEN %d AND %d OR id = %d THEN NULL ELSE cast(%s AS %s) END AS of_%s"
                    .formatted(
                            nulls,
                            nulls + 40_000,
                            random.nextInt(ROWS),
                            values.get(0),
                            type,
                            type.replaceAll("\\W.*", ""))));
        });
        // With no infinity beside it, a NaN is all that can spoil these bounds.
        return columns.add("if(id = " + random.nextInt(5000) + ", double('NaN'), id) AS one_nan")
                .add("if(id = " + random.nextInt(ROWS) + ", float('NaN'), float(id div 200000)) AS steady")
                .toString();
    }
}
