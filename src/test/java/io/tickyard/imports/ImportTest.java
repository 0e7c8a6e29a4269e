package io.tickyard.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Closer;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Progress;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import io.tickyard.uploads.SourceJobs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Imports of each format, with and without a schema. */
class ImportTest extends ServiceTest {
    private static final String FAULTY = "symbol,price\nA,1.5\n\nB,n/a\n\"C\nD\",2\nE,3,4\nF,5\n";
    private static final String PRICES = "'schema': 'symbol STRING, price DOUBLE'";

    @Test
    void aTableThatAJobReadsKeepsItsSnapshotUntilTheRunEnds() throws IOException {
        TableApi table = new TableApi(API, "copied_slowly");
        table.write("sync", "bars", TableApi.bars("1Day", "F", "2024-03-04", "2024-03-08"));
        ImportRequest request = Api.JSON.readValue("{\"source\": {\"table\": \"Copied_Slowly\"}}", ImportRequest.class);
        Folder scratch = new Folder(Scratch.folder("slow-copy"));

        try (Closer held = Closer.create()) {
            SERVICE.getBean(SourceJobs.class)
                    .open(
                            new JobContext(
                                    "slow",
                                    "import",
                                    "",
                                    false,
                                    "",
                                    Progress.NONE,
                                    scratch,
                                    scratch,
                                    unwatched -> {},
                                    held),
                            request);
            table.write("overwrite", "bars", TableApi.bars("1Day", "GM", "2024-03-04", "2024-03-08"));
            table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
            assertThat(table.snapshots()).hasSize(2);
        }

        table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
        assertThat(table.snapshots()).hasSize(1);
    }

    @Test
    void inferenceKeepsWhatAnotherTypeWouldAlter() {
        Api.Job job = run(Multipart.file("""
                symbol,code,id,huge,price,day,time,ok,mixed
                NA,0700,9007199254740993,18446744073709551615,1.5,2024-01-02,2024-01-02 14:30:00.123456789+01:00,TRUE,1
                7203,12,2,1,2,2024/01/31,2024-01-02T14:30:00Z,false,n/a
                """));

        assertThat(job.json().at("/request/schema").asText())
                .isEqualTo("symbol STRING,code STRING,id BIGINT,huge STRING,price DOUBLE,day DATE,time TIMESTAMP,"
                        + "time_ns BIGINT,ok BOOLEAN,mixed STRING");
        assertThat(job.csv())
                .containsSequence(
                        "NA,0700,9007199254740993,18446744073709551615,1.5,2024-01-02,2024-01-02T13:30:00.123456Z,"
                                + "1704202200123456789,true,1");
        assertThat(job.json().get("warnings").findValuesAsText("message"))
                .satisfiesExactly(
                        huge -> assertThat(huge).contains("\"huge\"", "DECIMAL"),
                        mixed -> assertThat(mixed).contains("\"mixed\"", "line 3 holds \"n/a\""));
    }

    @Test
    void aNumberIsADoubleOnlyIfAllItsDigitsComeBack() {
        Api.Job job = run(Multipart.file("""
                python,numpy,wei,mixed
                0.30000000000000004,1.000000000000000056e-01,99999999.123456789,0.5
                1,1,1,9007199254740993
                """));

        assertThat(job.json().at("/request/schema").asText())
                .isEqualTo("python DOUBLE,numpy DOUBLE,wei STRING,mixed STRING");
    }

    @Test
    void aSchemaFindsItsColumnsByNameAndReadsDatesByPattern() {
        Api.Job job = run(Multipart.file("Note,When,PRICE_DEAL,Day,Ticker\nx,02/01/2024 09:30,1.25,2 Jan 2024,0700\n")
                .request("{'schema': 'symbol VARCHAR(8), time TIMESTAMP, day DATE, price DECIMAL(9,3)',"
                        + " 'columns': {'time': 'when'}, 'zone': 'Asia/Hong_Kong',"
                        + " 'timestampFormat': 'dd/MM/yyyy HH:mm', 'dateFormat': 'd MMM yyyy'}"));

        assertThat(job.csv()).containsExactly("symbol,time,day,price", "0700,2024-01-02T01:30:00Z,2024-01-02,1.250");
        assertThat(job.warningCodes()).containsExactly("COLUMNS_LEFT_OUT");
    }

    @Test
    void withoutAHeaderASchemaGoesByPosition() {
        assertThat(run(Multipart.file("A,1.5\nB,2\n").request("{" + PRICES + "}"))
                        .csv())
                .containsExactly("symbol,price", "A,1.5", "B,2.0");
    }

    @Test
    void malformedRecordsAreLeftOutAndListedByLine() {
        Api.Job job = run(Multipart.file(FAULTY).request("{" + PRICES + "}"));

        assertThat(job.table()).extracting(row -> row.get("symbol")).containsExactly("A", "C\nD", "F");
        assertThat(job.json().at("/warnings/0/message").asText())
                .startsWith(
                        "2 malformed records were left out. The first is at line 4, column \"price\": \"n/a\" is not a number");
        assertThat(job.get("files/rejects.jsonl").text().lines().map(Api::parse))
                .extracting(reject ->
                        reject.get("line") + " " + reject.get("record").asText())
                .containsExactly("4 B,n/a", "7 E,3,4");
    }

    @Test
    void permissiveKeepsThemAndFailFastLeavesNoTable() {
        Api.Job kept = run(Multipart.file(FAULTY).request("{" + PRICES + ", 'readMode': 'permissive'}"));
        Api.Job failed = Multipart.file(FAULTY)
                .request("{" + PRICES + ", 'readMode': 'FAILFAST', 'output': {'table': 'never_imported'}}")
                .run(API, "import");

        assertThat(kept.csv()).contains("symbol,price,_corrupt_record", "A,1.5,", "B,,\"B,n/a\"", "E,3.0,\"E,3,4\"");
        assertThat(failed.failedWith("UNREADABLE_FILE")).contains("line 4, column \"price\"");
        API.get("/tables/never_imported").expect(404);
    }

    @Test
    void lineNumbersAndOrderHoldAcrossPartitions() {
        String file = IntStream.range(0, 150_000)
                .mapToObj(i -> i % 50_000 == 49_999 ? "bad,x\n" : i + ",some text to fill the piece\n")
                .collect(joining("", "n,text\n", ""));

        Api.Job job = run(Multipart.file(file).request("{'schema': 'n INT, text STRING'}"));

        assertThat(job.get("files/rejects.jsonl")
                        .text()
                        .lines()
                        .map(line -> Api.parse(line).get("line").asInt()))
                .containsExactly(50_001, 100_001, 150_001);
        assertThat(job.csv().stream()
                        .skip(1)
                        .map(line -> Integer.valueOf(line.substring(0, line.indexOf(','))))
                        .toList())
                .isEqualTo(IntStream.range(0, 150_000)
                        .filter(i -> i % 50_000 != 49_999)
                        .boxed()
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [1,2]                   | {}                    | holds no JSON object
            a;b~x;1,234~            | {}                    | line 2, column "b": "1,234" may have a decimal comma
            a,b~1,x~01/02/2024,y~   | {'schema': 'a DATE'}  | line 3, column "a": "01/02/2024" may have the day or the month
            a~2.01111E+16~          | {'schema': 'a LONG'}  | was rounded by a spreadsheet
            a~1.255~                | {'schema': 'a DECIMAL(5,2)'} | does not fit DECIMAL(5,2)
            [{"a": 1},~{"a" 2}]     | {}                    | not valid JSON at line 2
            """)
    void whatCannotBeReadExactlyFailsWithItsPlace(String file, String request, String message) {
        assertThat(Multipart.file(file.replace('~', '\n'))
                        .request(request)
                        .run(API, "import")
                        .failedWith("UNREADABLE_FILE"))
                .contains(message);
    }

    @Test
    void jsonKeepsLongNumbersLateKeysAndNestedValues() throws IOException {
        String lines = """
                {"T":"t","t":"2024-01-02T14:30:00Z","i":9007199254740993,"n":"12"}
                {broken
                {"i":2,"late":{"a": [1, 2]}}
                """;

        Api.Job job = run(Multipart.file(gzip(lines.getBytes(UTF_8))));

        assertThat(job.csv())
                .containsExactly(
                        "T,t_2,i,n,late",
                        "t,2024-01-02T14:30:00Z,9007199254740993,12,",
                        ",,2,,\"{\"\"a\"\": [1, 2]}\"");
        assertThat(job.table().get(0)).containsEntry("n", "12");
        assertThat(job.warningCodes()).containsExactly("COLUMNS_RENAMED", "MALFORMED_RECORDS");
    }

    @Test
    void parquetFromAnotherWriterKeepsItsTypesAndNanoseconds() throws IOException, SQLException {
        Path file = Scratch.folder("parquet").resolve("other.parquet");
        try (Connection connection = DuckDb.connect();
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    COPY (SELECT 'A' AS symbol, '2024-01-02 14:30:00.123456789'::TIMESTAMP_NS AS time, price::FLOAT AS price,
                          18446744073709551615::UBIGINT AS id, ['@', 'T'] AS "a.list" FROM (VALUES (100.05), (NULL)) AS t(price))
                    TO '%s' (FORMAT parquet)""".formatted(file));
        }

        Api.Job imported = run(Multipart.file(gzip(Files.readAllBytes(file))));
        Api.Job candles = Multipart.file(file).run(API, "candles").succeeded();

        assertThat(imported.csv())
                .startsWith(
                        "symbol,time,time_ns,price,id,a.list",
                        "A,2024-01-02T14:30:00.123456,1704205800123456789,100.05,18446744073709551615,\"[\"\"@\"\",\"\"T\"\"]\"");
        assertThat(candles.table())
                .singleElement()
                .satisfies(bar -> assertThat(bar).containsEntry("open", 100.05));
        assertThat(candles.json().at("/warnings/0/message").asText())
                .contains("row 2, column \"price\": the value is missing");
        byte[] cut = Arrays.copyOf(Files.readAllBytes(file), 100);
        assertThat(Multipart.file(cut).post(API, "/jobs/import").problem(422, "UNREADABLE_FILE"))
                .contains("cut short");
    }

    @Test
    void anExtractionsCsvReadsBackExactly() {
        Api.Job trades = API.run(
                        "trades",
                        "{'symbols': ['AAPL', 'IBM'], 'start': '2024-03-05 15:58', 'end': '2024-03-05 16:05'}")
                .succeeded();

        List<Map<String, Object>> back =
                run(Multipart.file(trades.download("csv"))).table();

        assertThat(back.stream().map(row -> row.get("conditions")).distinct()).contains("@", "@,T", " ");
        assertThat(back).isEqualTo(trades.table());
    }

    @Test
    void textThatASpreadsheetWouldRunStaysText() {
        List<String> values = List.of("=1+1", "+A1", "-2+3", "@SUM(A1)", " =cmd", "@", "@,T", " ", "-1.5", "-", "a;=1");
        String file = values.stream()
                .map(value -> "{\"=name\":\"" + value + "\",\"n\":-1}\n")
                .collect(joining());

        Api.Job job = run(Multipart.file(file).request("{'output': {'format': 'csv'}}"));

        assertThat(job.csv())
                .containsExactly(
                        "'=name,n",
                        "'=1+1,-1",
                        "'+A1,-1",
                        "'-2+3,-1",
                        "'@SUM(A1),-1",
                        "' =cmd,-1",
                        "@,-1",
                        "\"@,T\",-1",
                        "\" \",-1",
                        "-1.5,-1",
                        "-,-1",
                        "\"a;=1\",-1");
        assertThat(job.table()).extracting(row -> row.get("=name")).isEqualTo(values);
    }

    @Test
    void appendsToATable() {
        run(Multipart.file("symbol,price\nA,1.5\n").request("{'output': {'table': 'imported_prices'}}"));
        run(Multipart.file("PRICE;Symbol\n2,5;B\n")
                .request("{'output': {'table': 'imported_prices', 'mode': 'append'}}"));

        assertThat(API.run("import", "{'source': {'table': 'imported_prices'}, 'output': {'sortBy': 'symbol'}}")
                        .csv())
                .containsExactly("symbol,price", "A,1.5", "B,2.5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'schema': 'price DUBBLE'}          | DUBBLE
            {'schema': 'a ARRAY<INT>'}          | STRING keeps a nested value
            {'schema': 'a INT, A INT'}          | two columns have this name
            {'columns': {'last': 'prize'}}      | there is no such column
            {'dialect': {'encoding': 'klingon'}} | dialect.encoding
            {'output': {'format': 'xlsx'}}      | output.format
            {'shema': 'a INT'}                  | did you mean "schema"
            {                                   | The part request is not valid JSON
            """)
    void aBadRequestIsRefusedAtOnce(String request, String message) {
        assertThat(Multipart.file(FAULTY)
                        .request(request)
                        .post(API, "/jobs/import")
                        .problem(400, "INVALID_REQUEST"))
                .contains(message);
    }

    private static Api.Job run(Multipart form) {
        return form.run(API, "import").succeeded();
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
