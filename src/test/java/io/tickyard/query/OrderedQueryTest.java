package io.tickyard.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.engine.DataFrames;
import io.tickyard.engine.SparkEngine;
import io.tickyard.storage.formats.Batches;
import io.tickyard.testing.BatchRows;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Queries that the ordered read may answer, against Spark's own answer. */
class OrderedQueryTest extends ServiceTest {
    @BeforeAll
    static void fill() {
        ALPACA.reset();
        new TableApi(API, "ordered")
                .write("sync", "bars", TableApi.bars("1Min", "AAPL,IBM,MSFT", "2024-02-28", "2024-03-04"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            true  | SELECT * FROM ordered ORDER BY symbol, time
            true  | SELECT CLOSE, Symbol FROM ordered o WHERE o.symbol IN ('MSFT', 'AAPL', 'X') ORDER BY symbol, time
            true  | SELECT time, open FROM ordered WHERE symbol = 'IBM' AND time >= '2024-03-01' ORDER BY 1
            true  | SELECT * FROM ordered WHERE time BETWEEN '2024-02-29 15:00' AND TIMESTAMP '2024-03-01 15:00' ORDER BY symbol, time
            true  | SELECT * FROM ordered WHERE time > '2024-02-29 15:00' AND time < '2024-02-29 15:09' ORDER BY symbol, time
            true  | SELECT * FROM ordered WHERE time = '2024-02-29 15:00' AND time <= DATE '9999-12-31' ORDER BY symbol
            true  | SELECT * FROM ordered WHERE symbol = 'IBM' AND symbol = 'AAPL' ORDER BY time
            true  | SELECT * FROM ordered TIMESTAMP AS OF '2100-01-01' WHERE symbol = 'ibm' ORDER BY symbol, time
            false | SELECT * FROM ordered ORDER BY time, symbol
            false | SELECT * FROM ordered ORDER BY symbol DESC, time
            false | SELECT * FROM ordered ORDER BY symbol NULLS LAST, time
            false | SELECT * FROM ordered ORDER BY symbol, time LIMIT 3
            false | SELECT * FROM ordered WHERE symbol = 'IBM' OR symbol = 'AAPL' ORDER BY symbol, time
            false | SELECT * FROM ordered WHERE lower(symbol) = 'ibm' ORDER BY symbol, time
            false | SELECT * FROM ordered WHERE symbol IN ('IBM', NULL) AND volume > 100 ORDER BY symbol, time
            false | SELECT * FROM ordered WHERE time <=> '2024-02-29 15:00' ORDER BY symbol
            false | SELECT lower(symbol) AS symbol, time FROM ordered ORDER BY symbol, time
            false | SELECT symbol, time, _pos FROM ordered ORDER BY symbol, time
            false | SELECT file_path FROM ordered.files ORDER BY file_path
            """)
    void givesWhatSparkWould(boolean withoutSort, String sql) throws IOException {
        Dataset<Row> bySpark = SERVICE.getBean(Sql.class).prepare(sql).rows();
        List<Map<String, Object>> expected =
                BatchRows.of(Batches.of(DataFrames.batches(bySpark).collect().iterator()));

        assertThat(OrderedQuery.of(bySpark.queryExecution().analyzed(), SERVICE.getBean(SparkEngine.class))
                        .isPresent())
                .isEqualTo(withoutSort);
        assertThat(TableApi.query(API, sql).succeeded().table()).isEqualTo(expected);
    }
}
