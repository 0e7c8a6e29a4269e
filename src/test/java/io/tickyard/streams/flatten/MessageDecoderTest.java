package io.tickyard.streams.flatten;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.engine.BatchRow;
import io.tickyard.market.AssetClass;
import io.tickyard.storage.columns.Batch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessageDecoderTest {
    private static final String TRADE =
            "{'T':'t','S':'AAPL','i':123,'x':'V','p':150.25,'s':100,'t':'2023-11-09T21:20:00Z','c':['@'],'z':'C'}";
    private static final List<String> OTHERS = List.of(
            "{'T':'t','S':'A','i':9223372036854775807,'p':0.1234567890123456789,'s':0,'t':1699564800000,'c':[' ','I'],'z':null}",
            "{'T':'q','S':'AMD','bx':'U','bp':87.0,'bs':1,'ax':'Q','ap':88,'as':4,'t':'2021-02-22T15:51:45.335689322Z','c':[],'z':'C'}",
            "{'T':'b','S':'SPY','o':388.985,'h':389.13,'l':388.975,'c':389.12,'v':49378,'n':461,'vw':389.06,'t':'2021-02-22T19:15:00Z'}",
            "{'T':'c','S':'EEM','x':'M','oi':1,'op':39.15,'os':440,'oc':[' ','7'],'ci':2,'cp':39.18,'cs':440,'cc':['V'],'z':'B','t':'2023-04-06T14:25:06.5Z'}");
    private static final List<String> EDITS = List.of(
            "",
            "0",
            "9",
            "999999999",
            ".",
            ".0",
            "-",
            "e1",
            ",",
            ":",
            "'",
            "[",
            "]",
            "{",
            "}",
            "\\",
            " ",
            "é",
            "null",
            ",'p':2",
            ",'t':1699564800000",
            "x".repeat(1019),
            "x".repeat(1023));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[" + TRADE + "]",
                TRADE,
                "\uFEFF [ " + TRADE + " ]\r\n",
                "[{'T':'success','msg':'connected'}]\n[" + TRADE + "]",
                "[{'z':'C','c':'@','t':1699564800000,'s':100.0,'p':15025e-2,'x':'V','i':123,'S':'AAPL','more':{'T':[1]},'T':'t'}]",
                "[{'T':'t','S':'AAPL','i':123,'x':'V','p':150.25,'s':100,'t':'2023-11-09T16:20:00-05:00','c':['@'],'z':'C','u':null}]",
                "[{'T':'t','S':'AAPL','i':123,'x':'V','p':150.25,'s':100,'t':'1699564800000','c':['@'],'z':'C'}]",
                "[{'T':'t','S':'AAPL','i':123,'x':'V','p':150.25,'s':100,'t':1699564800000.0,'c':['@'],'z':'C'}]"
            })
    void everySpellingOfATradeGivesTheSameEvent(String record) throws IOException {
        Events decoded = decode(AssetClass.STOCKS, record);

        assertThat(decoded.rejects()).isEmpty();
        assertThat(flattened(AssetClass.STOCKS, decoded))
                .containsExactly(
                        "{'T':'t','S':'AAPL','i':123,'x':'V','p':150.25,'s':100,'timestamp':1699564800000,'c':['@'],'z':'C'}");
        assertThat(decoded.keys().hash(0))
                .isEqualTo(decode(AssetClass.STOCKS, TRADE).keys().hash(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'T':'t','S':'A','p':1,'s':1.5,'t':1699564800000} | fractional sizes need the assetClass crypto
            {'T':'t','S':'A','p':'1','s':1,'t':1699564800000} | price (p) is not one number
            {'T':'t','S':'A','p':1e999,'s':1,'t':1699564800000} | price (p) is not one number
            {'T':'t','S':'A','p':1,'p':2,'s':1,'t':1699564800000} | price (p) is not one number
            {'T':'t','S':'A','s':1,'t':1699564800000} | price (p) is missing
            {'T':'t','S':'A','p':1,'s':1,'i':9223372036854775808,'t':1699564800000} | id (i) is not one whole number
            {'T':'t','S':'A','p':1,'s':1,'c':[[1]],'t':1699564800000} | conditions (c)
            {'T':'t','S':'A','p':1,'s':1,'t':1699564800} | the time (t)
            {'T':'t','S':'A','p':1,'s':1,'t':1699564800000000} | the time (t)
            {'T':'t','S':'A','p':1,'s':1,'t':'2023-11-09 21:20'} | the time (t)
            {'T':'t','S':'A','p':1,'s':1,'t':1699564800000,'t':1699564800001} | the time (t)
            {'T':'t','p':1,'s':1,'t':1699564800000} | the symbol (S)
            {'T':'l','S':'A','t':1699564800000} | limit_up (u) is missing
            {'T':'i','S':'A','t':1699564800000} | the type (T) "i"
            {'S':'A'} | the type (T) is missing
            null | not a JSON object
            'text' | not a JSON object
            [1] | not a JSON object
            """)
    void aBadMessageIsRejectedAloneWithItsOwnText(String message, String reason) {
        Events decoded = decode(AssetClass.STOCKS, "[" + TRADE + "," + message + "," + TRADE + "]");

        assertThat(decoded.keys().size()).isEqualTo(2);
        assertThat(decoded.rejects()).singleElement().satisfies(reject -> {
            assertThat(reject.reason()).contains(reason);
            assertThat(new String(reject.message(), UTF_8)).isEqualTo(message.replace('\'', '"'));
        });
    }

    @Test
    void aRecordThatIsCutShortAnywhereGivesNoRowAndOneReject() {
        String record = "[" + TRADE + "," + TRADE + "]";
        for (int length = 0; length < record.length(); length++) {
            Events decoded = decode(AssetClass.STOCKS, record.substring(0, length));

            assertThat(decoded.keys().size())
                    .as("rows of %d characters", length)
                    .isZero();
            assertThat(decoded.rejects())
                    .singleElement()
                    .extracting(reject -> reject.message().length)
                    .isEqualTo(length);
        }
    }

    @Test
    void aBrokenRecordTakesNothingFromItsNeighbours() throws IOException {
        String other = TRADE.replace("123", "456");
        Events decoded = decode(
                AssetClass.STOCKS, "[" + TRADE + "]", "[" + other + ",{'T':'t','S':'IBM','p':1", "[" + other + ",7]");

        assertThat(flattened(AssetClass.STOCKS, decoded))
                .isEqualTo(flattened(AssetClass.STOCKS, decode(AssetClass.STOCKS, TRADE + other)));
        assertThat(decoded.rejects()).extracting(Events.DeadLetter::offset).containsExactly(1L, 2L);
        assertThat(decoded.lastOffset()).isEqualTo(2);
    }

    /** A leading space sends a record to the full parser. */
    @Property(tries = 3000, seed = "8")
    void theQuickReadingAgreesWithTheFullParser(@ForAll long seed) {
        Random random = new Random(seed);
        StringBuilder record = new StringBuilder("[" + TRADE + "," + OTHERS.get(random.nextInt(OTHERS.size())) + "]");
        for (int edits = random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(record.length());
            record.replace(at, at + random.nextInt(2), EDITS.get(random.nextInt(EDITS.size())));
        }

        assertThat(contents(decode(AssetClass.STOCKS, record.toString())))
                .as(record.toString())
                .isEqualTo(contents(decode(AssetClass.STOCKS, " " + record)));
    }

    @Test
    void whatAlpacaSendsIsReadTheQuickWay() {
        Events.Builder events = new Events.Builder(AssetClass.STOCKS);
        String record = "[" + TRADE + "," + String.join(",", OTHERS) + "]";

        assertThat(new FastMessages(new OpenMessage(AssetClass.STOCKS))
                        .read(record.replace('\'', '"').getBytes(UTF_8), 0, events))
                .isTrue();
        assertThat(events.build().events()).isEqualTo(1 + OTHERS.size());
    }

    private static List<Object> contents(Events decoded) {
        List<Object> contents = new ArrayList<>();
        for (EventKind kind : decoded.batches().keySet()) {
            new KeptEvents(decoded, new BitSet(), 0)
                    .batch(kind)
                    .map(BatchRow::over)
                    .orElse(Collections.emptyIterator())
                    .forEachRemaining(row -> contents.add(List.of(kind, row.copy())));
        }
        decoded.rejects().forEach(reject -> contents.add(reject.reason()));
        return contents;
    }

    @Test
    void aCryptoTradeKeepsItsLargeIdAndItsFractionAndTakesNothingFromTheMessageBefore() throws IOException {
        Events decoded = decode(
                AssetClass.CRYPTO,
                "[" + TRADE
                        + ",{'T':'t','S':'BTC/€','i':9007199254740993,'p':60000.1,'s':0.25,'t':'2023-11-09T21:20:00.999999999Z','tks':'B'}]");

        assertThat(flattened(AssetClass.CRYPTO, decoded).get(1))
                .isEqualTo(
                        "{'T':'t','S':'BTC/€','i':9007199254740993,'p':60000.1,'s':0.25,'timestamp':1699564800999,'tks':'B'}");
    }

    @Test
    void everyFieldOfATradeButItsFateTellsItApart() {
        List<String> variants = List.of(
                "'AAPL'>'AAPM'",
                "123>124",
                "'V'>'Q'",
                "150.25>150.26",
                "100>101",
                "00Z>00.000000001Z",
                "'@'>'@','I'",
                "'C'>null");
        Set<Long> hashes = new HashSet<>(Set.of(hash(TRADE)));
        variants.forEach(change -> hashes.add(hash(TRADE.replace(change.split(">", -1)[0], change.split(">", -1)[1]))));

        assertThat(hashes).hasSize(variants.size() + 1);
        assertThat(hash(TRADE.replace("}", ",'u':'canceled'}"))).isEqualTo(hash(TRADE));
    }

    private static long hash(String trade) {
        EventKeys keys = decode(AssetClass.STOCKS, trade).keys();
        assertThat(keys.size()).isOne();
        return keys.hash(0);
    }

    private static Events decode(AssetClass assetClass, String... records) {
        MessageDecoder decoder = new MessageDecoder(assetClass);
        for (int offset = 0; offset < records.length; offset++) {
            decoder.add(0, offset, 0, records[offset].replace('\'', '"').getBytes(UTF_8));
        }
        return decoder.take();
    }

    private static List<String> flattened(AssetClass assetClass, Events decoded) throws IOException {
        FlatTrade flat = new FlatTrade(assetClass);
        List<String> trades = new ArrayList<>();
        Batch rows =
                new KeptEvents(decoded, new BitSet(), 0).batch(EventKind.TRADES).orElseThrow();
        for (int row = 0; row < rows.rows(); row++) {
            trades.add(new String(flat.value(rows, row), UTF_8).replace('"', '\''));
        }
        return trades;
    }
}
