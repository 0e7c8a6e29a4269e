package io.tickyard.uploads;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Columns that have types are held to the rules of a file's text, whether they pass straight through or not. */
class TypedInputTest extends ServiceTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            X   | 2024 | 3.25 | 4  | 2.5,3.25,2.5,3.25,5 |
            X   | 2024 | 3.25 | -4 | 2.5,2.5,2.5,2.5,1   | is negative
            X   | 1600 | 3.25 | 4  | 2.5,2.5,2.5,2.5,1   | outside the years
            X   | 2024 | ''   | 4  | 2.5,2.5,2.5,2.5,1   | is missing
            ' X'| 2024 | 3.25 | 4  | 2.5,3.25,2.5,3.25,5 |
            """)
    void aDoubtfulValueIsReadOrRefusedAsAFilesWouldBe(
            String symbol, int year, String price, int size, String candle, @Nullable String fault) {
        String file = "symbol,time,price,size\nX,2024-04-09T10:00:00Z,2.5,1\n\"%s\",%d-04-09T10:00:01Z,%s,%d\n"
                .formatted(symbol, year, price, size);
        Api.Job typed = Multipart.file(file)
                .request("{'schema': 'symbol STRING, time TIMESTAMP, price DECIMAL(9, 2), size INT'}")
                .run(API, "import")
                .succeeded();

        Api.Job job =
                API.run("candles", "{'source': {'job': '" + typed.id() + "'}}").succeeded();

        assertThat(job.csv()).hasSize(2).last().asString().startsWith("X,2024-04-09T10:00:00Z," + candle + ",");
        assertThat(job.json().get("warnings").toString()).contains(fault == null ? "[]" : fault);
    }
}
