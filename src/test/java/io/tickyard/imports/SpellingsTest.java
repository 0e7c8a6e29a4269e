package io.tickyard.imports;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Dates, numbers and headers as exports spell them. */
class SpellingsTest extends ServiceTest {
    @Test
    void datesAndAmountsGetTheirTypes() {
        Api.Job job = run("""
    named,american,british,short,price,vol,change,open,tenor,mixed
    4 Mar 2024,03/04/2024,03/04/2024,31-Dec-98,$50.89,24.50K,0.76%,01/02/2024,3M,$5
    "Mar 5, 2024",03/15/2024,15/04/2024,03-Jan-00,"-$1,050.5",1.20M,-,02/01/2024,6M,€5
    """, "{}");

        assertThat(job.csv())
                .endsWith(
                        "2024-03-04,2024-03-04,2024-04-03,1998-12-31,50.89,24500,0.76,01/02/2024,3M,$5",
                        "2024-03-05,2024-03-15,2024-04-15,2000-01-03,-1050.5,1200000,,02/01/2024,6M,€5");
        assertThat(job.json().get("warnings").findValuesAsText("message"))
                .satisfiesExactly(
                        open -> assertThat(open).contains("\"open\" looks like dates"),
                        tenor -> assertThat(tenor).contains("\"tenor\"", "K, M or B"),
                        mixed -> assertThat(mixed).contains("\"mixed\"", "several units"));
    }

    @Test
    void theOrderOfDayAndMonthIsDecidedByTheWholeColumn() {
        String start = "day\n" + "01/02/2024\n".repeat(500);
        String schema = "{'schema': 'day DATE'}";

        assertThat(run(start + "13/02/2024\n", schema).csv())
                .contains("2024-02-01", "2024-02-13")
                .hasSize(502);
        assertThat(run(start + "13/02/2024\n02/13/2024\n", schema).failedWith("UNREADABLE_FILE"))
                .contains("d/M/yyyy or M/d/yyyy");
    }

    @Test
    void aYearOfTwoDigitsIsNotInTheFutureUnlessTheRequestSaysSo() {
        String file = "expiry\n31.12.98\n";

        assertThat(run(file, "{'dateFormat': 'dd.MM.yy'}").csv()).endsWith("1998-12-31");
        assertThat(run(file, "{'dateFormat': 'dd.MM.yy', 'dialect': {'lastYear': 2099}}")
                        .csv())
                .endsWith("2098-12-31");
    }

    @Test
    void whatOnlyResemblesADateAnAmountOrAHeaderStaysAsItIs() {
        String file =
                "symbol,date,close,version,share\nA,pending,unknown,,\nB,2024-01-02,5,10.11.12,5%\nC,2024-01-03,6,10.13.12,0.07\n";

        assertThat(run(file, "{}").csv()).isEqualTo(file.lines().toList());
    }

    @Test
    void aSchemaJoinsADateAndATime() {
        String file = "Date,Time,Close\n2024-03-04,15:35:00,50.5\n";

        assertThat(run(file, "{'schema': 'time TIMESTAMP, close DOUBLE', 'zone': 'Europe/Paris'}")
                        .csv())
                .endsWith("2024-03-04T14:35:00Z,50.5");
        assertThat(run(
                                file.replace("Date", "Tag"),
                                "{'schema': 'at TIMESTAMP', 'columns': {'at': 'Time', 'date': 'Tag'}}")
                        .csv())
                .endsWith("2024-03-04T15:35:00Z");
    }

    @Test
    void arraysAreRowsAndAnObjectWithOtherKeysIsNoReply() {
        assertThat(run("[[1,\"a\",null],[2,\"b\",0.5]]", "{}").csv()).containsExactly("_c0,_c1,_c2", "1,a,", "2,b,0.5");
        assertThat(run("{\"trades\":[{\"p\":1},{\"p\":2}],\"account\":\"A\"}\n", "{}")
                        .succeeded()
                        .table())
                .singleElement()
                .asString()
                .contains("account=A");
    }

    @Test
    void aReplyWithoutRowsIsNoRow() {
        String pages = "{\"trades\":[],\"symbol\":\"A\"}\n{\"trades\":[{\"p\":1}],\"symbol\":\"B\"}\n";

        assertThat(run(pages, "{}").csv()).containsExactly("symbol,p", "B,1");
    }

    @Test
    void aColumnsTypeDoesNotDependOnHowManyNaNComeFirst() {
        Api.Job job = run("a,b\n" + "1,NaN\n".repeat(1500) + "1,2\n", "{}").succeeded();

        assertThat(job.json().at("/request/schema").asText()).contains("b DOUBLE");
    }

    @Test
    void shiftJisIsRead() {
        String text = "銘柄,終値\nソニー,13000\nトヨタ自動車,3500\n";

        assertThat(Multipart.file(text.getBytes(Charset.forName("Shift_JIS")))
                        .run(API, "import")
                        .csv())
                .isEqualTo(text.lines().toList());
    }

    @Test
    void ourOwnArrowComesBackAsItWas() {
        Api.Job trades = API.run(
                        "trades", "{'symbols': ['F'], 'start': '2024-03-05T15:00:00Z', 'end': '2024-03-05T15:20:00Z'}")
                .succeeded();

        for (String format : List.of("arrow", "feather")) {
            Api.Job back = Multipart.file(trades.download(format)).run(API, "import");
            assertThat(back.csv()).hasSizeGreaterThan(2).isEqualTo(trades.csv());
            assertThat(back.get("files").json().at("/metadata/dataset").asText())
                    .isEqualTo("stocks_trades");
        }
    }

    @Test
    void aConfigIsReadInTheEncodingThatItDeclares() {
        String xml =
                "<?xml version=\"1.0\" encoding=\"KOI8-R\"?><configuration><property><name>candle.securities</name><value>Сбер.*</value></property></configuration>";
        Api.Job job = Multipart.file(
                        "symbol,time,price,size\nСбербанк,2011-01-11 10:00,1,1\nГазпром,2011-01-11 10:00,1,1\n")
                .config(xml.getBytes(Charset.forName("KOI8-R")))
                .run(API, "candles");

        assertThat(job.succeeded().table()).singleElement().asString().contains("Сбербанк");
    }

    private static Api.Job run(String file, String request) {
        return Multipart.file(file).request(request).run(API, "import");
    }
}
