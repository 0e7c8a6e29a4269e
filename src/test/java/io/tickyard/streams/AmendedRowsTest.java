package io.tickyard.streams;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.tickyard.simulator.Route;
import io.tickyard.storage.formats.ParquetEncoder;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.files.DataFileReads;
import io.tickyard.testing.Api;
import io.tickyard.testing.OtherEngine;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expressions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Reads, candles and audits see a stream's tables as history would give them. */
class AmendedRowsTest extends ServiceTest {
    private static final String DAY = "2024-03-04";
    private static final String TRADE_COLUMNS = "columns=id,price,size,update";

    @AfterEach
    void purge() {
        TestStream.purgeAll(API);
    }

    private static TestStream start(String table, String source) {
        TestStream stream = TestStream.start(
                API,
                "{'source': {" + source + "}, 'table': '" + table
                        + "', 'outputMode': 'iceberg-only', 'trigger': '100ms'}");
        stream.untilState("RUNNING");
        return stream;
    }

    /** As one record, and waits until it is stored. */
    private static void send(TestStream stream, String... messages) {
        long before = stream.json().at("/progress/received").asLong();
        stream.send("[" + String.join(",", messages) + "]");
        stream.until(its -> its.at("/progress/received").asLong() == before + messages.length);
    }

    private static String at(String time) {
        return "'t':'" + (time.contains("T") ? time : DAY + "T" + time + "Z") + "'";
    }

    private static String trade(String time, int id, int price, int size) {
        return "{'T':'t','S':'ZZZ','x':'V','z':'C','c':['@'],'i':%d,'p':%d,'s':%d,%s}"
                .formatted(id, price, size, at(time));
    }

    private static String cancel(String time, int id, int price, int size) {
        return trade(time, id, price, size).replace("'T':'t'", "'T':'x','a':'C'");
    }

    private static String correction(String time, int id, int price, int size, int newId, int newPrice, int newSize) {
        return "{'T':'c','S':'ZZZ','x':'V','z':'C','oi':%d,'op':%d,'os':%d,'oc':['@'],'ci':%d,'cp':%d,'cs':%d,'cc':['@'],%s}"
                .formatted(id, price, size, newId, newPrice, newSize, at(time));
    }

    private static String bar(String type, String time, int high, int volume, int trades) {
        return "{'T':'%s','S':'ZZZ','o':10,'h':%d,'l':10,'c':10,'vw':10,'v':%d,'n':%d,%s}"
                .formatted(type, high, volume, trades, at(time));
    }

    /** The same as a record of history. */
    private static String fetched(String message, String update) {
        return message.replaceFirst("'T':'.','S':'ZZZ',", update.isEmpty() ? "" : "'u':'" + update + "',")
                .replace('\'', '"');
    }

    private static List<String> lines(String table, String query) {
        return read(table, query).text().lines().skip(1).toList();
    }

    private static Api.Reply read(String table, String query) {
        return new TableApi(API, table).read("format=csv&" + query).expect(200);
    }

    private static List<String> candles(String table, String fields) {
        return API
                .run("candles", "{'source': {'table': '" + table + "'}, 'width': '1h'" + fields + "}")
                .succeeded()
                .table()
                .stream()
                .map(candle -> candle.get("high") + " " + ((Number) candle.get("volume")).longValue())
                .toList();
    }

    private static List<String> audit(String table) {
        return API.run("audit", "{'table': '" + table + "', 'offline': true}")
                .succeeded()
                .warningCodes();
    }

    @Test
    void cancelsAndCorrectionsReachEveryReadButSql() {
        TestStream stream = start("amended", "'type': 'kafka'");
        send(
                stream,
                trade("15:00:03", 3, 555, 70),
                trade("15:00:01", 1, 100, 100),
                trade("15:00:02", 2, 999, 5000),
                trade("15:00:04", 4, 100, 100));
        Api.Reply unamended = read("amended", TRADE_COLUMNS);
        send(stream, cancel("15:20:00", 2, 999, 5000));
        Api.Reply canceled = read("amended", TRADE_COLUMNS);
        send(stream, correction("15:30:00", 3, 555, 70, 5, 101, 100), cancel("15:31:00", 9, 1, 1));

        assertThat(lines("amended", TRADE_COLUMNS))
                .containsExactly(
                        "1,100.0,100,",
                        "2,999.0,5000,canceled",
                        "3,555.0,70,incorrect",
                        "4,100.0,100,",
                        "5,101.0,100,corrected");
        assertThat(lines("amended", "columns=update&symbols=ZZZ&start=" + DAY + "T15:00:02Z&limit=2"))
                .containsExactly("canceled", "incorrect");
        assertThat(lines("amended", "columns=price&end=" + DAY + "T15:00:03Z")).hasSize(3);
        assertThat(new TableApi(API, "amended")
                        .read("start=" + DAY + "T15:10:00Z")
                        .rows())
                .singleElement()
                .satisfies(row -> assertThat(row)
                        .containsAllEntriesOf(Map.of(
                                "time",
                                Instant.parse(DAY + "T15:30:00Z"),
                                "conditions",
                                "@",
                                "exchange",
                                "V",
                                "tape",
                                "C")));
        assertThat(candles("amended", "")).containsExactly("101.0 300");
        assertThat(candles("amended", ", 'dialect': {'nullValues': ['-']}")).containsExactly("101.0 300");
        assertThat(stream.query("SELECT count(*) AS n, count(`update`) AS marked FROM $table"))
                .containsExactly(Map.of("n", 4L, "marked", 0L));

        assertGivenAgain(unamended);
        assertGivenAgain(canceled);
        new TableApi(API, "amended_cancels").maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
        assertGivenAgain(canceled);
        assertThat(canceled.text()).contains("canceled").doesNotContain("incorrect");

        String tag = read("amended", TRADE_COLUMNS).header("ETag");
        String path = "/tables/amended/rows?format=csv&" + TRADE_COLUMNS;
        API.with("If-None-Match", tag).get(path).expect(304);
        API.delete("/tables/amended_cancels").expect(204);
        assertThat(API.with("If-None-Match", tag).get(path).expect(200).text()).doesNotContain("canceled");
    }

    private static void assertGivenAgain(Api.Reply past) {
        Api.Reply again = read("amended", TRADE_COLUMNS + "&snapshotId=" + past.header("Tickyard-Snapshot-Id"));
        assertThat(again.text()).isEqualTo(past.text());
        assertThat(again.header("ETag")).isEqualTo(past.header("ETag"));
    }

    @Test
    void aMessageMeansOneTradeOfItsDayAndMayAmendACorrection() {
        TestStream stream = start("repeated", "'type': 'kafka'");
        send(
                stream,
                trade("2024-03-01T15:00:00Z", 1, 10, 1),
                trade("15:00:00", 1, 10, 1),
                trade("15:01:00", 1, 10, 1),
                trade("15:01:00", 1, 10, 2),
                trade("15:03:00", 1, 10, 1),
                cancel("15:02:00", 1, 10, 1),
                trade("16:00:00", 2, 20, 1),
                correction("16:00:00", 2, 20, 1, 2, 20, 1),
                correction("16:01:00", 2, 20, 1, 3, 21, 1),
                trade("23:59:00", 4, 30, 1),
                correction("2024-03-05T00:01:00Z", 4, 30, 1, 5, 31, 1),
                cancel("2024-03-05T00:02:00Z", 5, 31, 1),
                correction("2024-03-06T15:00:00Z", 4, 30, 1, 6, 32, 1));

        List<String> all = lines("repeated", TRADE_COLUMNS);
        assertThat(all)
                .containsExactly(
                        "1,10.0,1,",
                        "1,10.0,1,",
                        "1,10.0,1,canceled",
                        "1,10.0,2,",
                        "1,10.0,1,",
                        "2,20.0,1,incorrect",
                        "2,20.0,1,incorrect",
                        "3,21.0,1,corrected",
                        "4,30.0,1,incorrect",
                        "5,31.0,1,canceled");
        assertThat(lines("repeated", TRADE_COLUMNS + "&end=" + DAY + "T15:00:30Z"))
                .isEqualTo(all.subList(0, 2));
    }

    @Test
    void whatASyncHasBroughtIsNotAmendedAgain() {
        List<String> trades =
                List.of(trade("15:00:01", 1, 10, 1), trade("15:00:02", 2, 20, 1), trade("15:00:03", 3, 30, 1));
        // History may file a corrected trade under either id, and at either time.
        ALPACA.recordings()
                .add(
                        Route.STOCK_TRADES,
                        "ZZZ",
                        List.of(
                                fetched(trades.get(0), "canceled"),
                                fetched(trades.get(1), "incorrect"),
                                fetched(trade("15:00:02", 4, 21, 1), "corrected"),
                                fetched(trades.get(2), "incorrect"),
                                fetched(trade("15:40:00", 3, 31, 1), "corrected")))
                .addBars(Route.STOCK_BARS, "1Min", "ZZZ", List.of(fetched(bar("b", "15:00:00", 11, 5, 1), "")));
        TestStream stream =
                start("synced", "'type': 'alpaca', 'feed': 'sip', 'symbols': ['ZZZ'], 'channels': ['trades', 'bars']");
        Stream<String> later = Stream.of(
                cancel("15:20:00", 1, 10, 1),
                correction("15:30:00", 2, 20, 1, 4, 21, 1),
                correction("15:40:00", 3, 30, 1, 5, 31, 1),
                bar("b", "15:00:00", 12, 6, 2),
                bar("u", "15:00:00", 13, 7, 3));
        send(stream, Stream.concat(trades.stream(), later).toArray(String[]::new));
        stream.stop();
        String fields = "'symbols': 'ZZZ', 'feed': 'sip', 'start': '" + DAY + "', 'end': '" + DAY;
        TableApi table = new TableApi(API, "synced");

        table.write("sync", "trades", fields + "T15:10:00Z'");
        assertThat(lines("synced", "columns=id,update"))
                .containsExactly("1,canceled", "2,incorrect", "4,corrected", "3,incorrect", "5,corrected");
        assertThat(lines("synced", "columns=id&start=" + DAY + "T15:10:00Z")).containsExactly("5");

        table.write("sync", "trades", fields + "'");
        assertThat(table.read("").rows()).hasSize(5).containsExactlyInAnyOrderElementsOf(table.rows());

        assertThat(lines("synced_bars", "columns=volume")).containsExactly("7");
        new TableApi(API, "synced_bars").write("sync", "bars", fields + "', 'timeframe': '1Min'");
        assertThat(lines("synced_bars", "columns=volume")).containsExactly("5");
    }

    @Test
    void eachBarComesOnceInItsLatestVersion() {
        TestStream stream = start("revised", "'type': 'kafka'");
        send(stream, bar("b", "15:00:00", 9, 500, 5), bar("b", "15:01:00", 11, 20, 2));
        assertThat(audit("revised_bars")).as("a high below its open").contains("AUDIT_FINDINGS");
        send(stream, bar("u", "15:00:00", 999, 600, 6), bar("d", "05:00:00", 999, 620, 8));
        send(
                stream,
                bar("u", "15:00:00", 12, 100, 4),
                bar("u", "15:02:00", 11, 3, 1),
                bar("d", "05:00:00", 12, 123, 7));

        assertThat(lines("revised_bars", "columns=high,volume")).containsExactly("12.0,100", "11.0,20", "11.0,3");
        assertThat(lines("revised_bars", "columns=high,volume&timeframe=1Hour")).containsExactly("12.0,123");
        assertThat(lines("revised_updated_bars", "columns=high,volume&timeframe=1Hour"))
                .containsExactly("12.0,103");
        assertThat(lines("revised_daily_bars", "columns=high,volume&timeframe=1Week"))
                .containsExactly("12.0,123");
        assertThat(candles("revised_bars", "")).containsExactly("12.0 123");
        assertThat(candles("revised_updated_bars", "")).containsExactly("12.0 103");
        assertThat(audit("revised_bars")).doesNotContain("AUDIT_FINDINGS");
        assertThat(audit("revised_updated_bars")).doesNotContain("AUDIT_FINDINGS");
        assertThat(new TableApi(API, "revised_daily_bars").rows()).hasSize(2);
    }

    @Test
    void besideAnotherProgramsDeletesAReadIsAmendedAndAJobIsRefused() throws IOException {
        TestStream stream = start("deleted", "'type': 'kafka'");
        send(stream, trade("15:00:02", 2, 20, 1), trade("15:00:01", 1, 10, 1), cancel("15:20:00", 1, 10, 1));
        Table table = SERVICE.getBean(Tables.class).load(new TableName("deleted"));
        new OtherEngine(table)
                .deleteRow(
                        DataFileReads.plan(table, Expressions.alwaysTrue())
                                .get(0)
                                .file(),
                        0);

        assertThat(lines("deleted", TRADE_COLUMNS)).containsExactly("1,10.0,1,canceled");
        assertThat(API.run("audit", "{'table': 'deleted', 'offline': true}").failedWith("TABLE_MISMATCH"))
                .contains("rewrite_data_files");
    }

    /** More rows than are sorted at a time, of several symbols and days, before and after they are compacted. */
    @Test
    void manyAmendmentsInAnyOrderGiveWhatAPlainModelDoes() {
        Random random = new Random(27);
        List<String> messages = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (String symbol : List.of("A", "B", "C")) {
            List<String> own = new ArrayList<>();
            // The stream's first batch may take some, so the first day has enough for two.
            for (int id = 0; id < 52_000; id++) {
                Instant time = Instant.parse(DAY + "T15:00:00Z")
                        .plusSeconds(id < 45_000 ? id / 10 : 86_400 + id / 10)
                        .plusNanos(id);
                int draw = symbol.equals("B") ? 2 : random.nextInt(40);
                own.add(trade(time.toString(), id, 10, 1));
                expected.add(symbol + "," + id + "," + (draw == 0 ? "canceled" : draw == 1 ? "incorrect" : ""));
                if (draw == 0) {
                    own.add(cancel(time.plusSeconds(random.nextInt(9000)).toString(), id, 10, 1));
                } else if (draw == 1) {
                    own.add(correction(time.toString(), id, 10, 1, -id - 1, 11, 2));
                    expected.add(symbol + "," + (-id - 1) + ",corrected");
                }
            }
            own.forEach(message -> messages.add(message.replace("ZZZ", symbol)));
        }
        Collections.shuffle(messages, random);
        TestStream stream = TestStream.start(
                API, "{'source': {'type': 'kafka'}, 'table': 'many', 'outputMode': 'iceberg-only', 'trigger': '1h'}");
        stream.send(Lists.partition(messages, 5000).stream()
                .map(some -> "[" + String.join(",", some) + "]")
                .toArray(String[]::new));
        stream.stop();
        assertThat(TableApi.query(API, "SELECT max(record_count) AS n FROM many.files")
                        .succeeded()
                        .table())
                .allMatch(file -> (Long) file.get("n") > ParquetEncoder.MOST_ROWS_A_GROUP);
        long volume = expected.stream()
                .mapToLong(row -> row.endsWith("corrected") ? 2 : row.endsWith(",") ? 1 : 0)
                .sum();

        for (boolean compacted : List.of(false, true)) {
            if (compacted) {
                new TableApi(API, "many").maintain("'operation': 'compact'");
            }
            assertThat(lines("many", "columns=symbol,id,update")).isEqualTo(expected);
            assertThat(candles("many", "").stream()
                            .mapToLong(candle -> Long.parseLong(candle.split(" ", -1)[1]))
                            .sum())
                    .isEqualTo(volume);
        }
    }
}
