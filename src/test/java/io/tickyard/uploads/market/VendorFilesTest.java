package io.tickyard.uploads.market;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each vendor's shape holds the same two trades, or one bar, and needs no option but a symbol where it has none. */
class VendorFilesTest extends ServiceTest {
    private static final String CANDLE = "AAA,2024-03-04T10:00:00Z,50.3,50.3,50.1,50.1,30";
    private static final String BAR = "AAA,2024-03-15T00:00:00Z,50.4,50.9,50.3,50.5,1500";

    private static final Map<String, String> TRADES = Map.ofEntries(
            entry("Binance", "11,50.3,10,503,1709546400101,True,True\n12,50.1,20,1002,1709546400101,False,True\n"),
            entry(
                    "Binance, aggregate, in microseconds",
                    "11,50.3,10,21,22,1709546400101000,True,True\n12,50.1,20,23,23,1709546400102000,False,True\n"),
            entry("Binance's futures", """
    agg_trade_id,price,quantity,first_trade_id,last_trade_id,transact_time,is_buyer_maker
    12,50.1,20,23,23,1709546400101,true
    11,50.3,10,21,22,1709546400101,true
    """),
            entry("Binance's stream", """
    {"e":"trade","E":1709546400200,"s":"AAA","t":11,"p":"50.3","q":"10","T":1709546400101,"m":true}
    {"e":"trade","E":1709546400200,"s":"AAA","t":12,"p":"50.1","q":"20","T":1709546400102,"m":true}
    """),
            entry("Tardis", """
    exchange,symbol,timestamp,local_timestamp,id,side,price,amount
    venue,AAA,1709546400100000,1709546700100000,f1c3,sell,50.3,10
    venue,AAA,1709546400100000,1709546700100000,a1c3,buy,50.1,20
    """),
            entry("ccxt", """
    [{"info":{"a":1},"timestamp":1709546400100,"datetime":"2024-03-04T10:00:00.100Z","symbol":"AAA","id":"1","price":50.3,"amount":10,"cost":503},
     {"info":{"a":2},"timestamp":1709546401100,"datetime":"2024-03-04T10:00:01.100Z","symbol":"AAA","id":"2","price":50.1,"amount":20,"cost":1002}]
    """),
            entry(
                    "ccxt's arrays",
                    "[[1709546400100,\"11\",null,\"sell\",50.3,10.0,503.0],[1709546401100,\"12\",null,\"buy\",50.1,20.0,1002.0]]"),
            entry("Coinbase, newest first", """
    {"trades":[{"trade_id":"2","product_id":"AAA","price":"50.1","size":"20","time":"2024-03-04T10:00:01Z"},
    {"trade_id":"9","product_id":"BBB","price":"700","size":"1","time":"2024-03-04T10:00:01Z"},
    {"trade_id":"1","product_id":"AAA","price":"50.3","size":"10","time":"2024-03-04T10:00:00Z"}],"best_bid":"50","best_ask":"51"}
    """),
            entry("Bybit", """
    timestamp,symbol,side,size,price,tickDirection,trdMatchID,grossValue,homeNotional,foreignNotional
    1709546400.0647,AAA,Buy,10,50.3,PlusTick,f8c1-01,5.03e10,10,503
    1709546401,AAA,Sell,20,50.1,MinusTick,08c1-02,1.002e11,20,1002
    """),
            entry("Polygon, whose code 9 is not Alpaca's", """
    ticker,conditions,correction,exchange,id,participant_timestamp,price,sequence_number,sip_timestamp,size,tape,trf_id,trf_timestamp
    AAA,"17,9,41",0,12,11,1709546399999999000,50.3,101,1709546400000000500,10,3,0,0
    AAA,,0,12,12,1709546401100000000,50.1,102,1709546401100000500,20,3,0,0
    """),
            entry("Databento, in billionths", """
    ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,depth,price,size,flags,ts_in_delta,sequence,symbol
    1709546700000000900,1709546400000000100,0,2,38,T,A,0,50300000000,10,130,166,1,AAA
    1709546700000000900,1709546401000000100,0,2,38,T,B,0,50100000000,20,130,166,2,AAA
    """),
            entry("TAQ", """
    DATE,TIME_M,EX,SYM_ROOT,SYM_SUFFIX,TR_SCOND,SIZE,PRICE,TR_CORR,TR_SEQNUM
    20240304,10:00:02.246831104,T,AAA,,,10,50.30,00,11
    20240304,10:00:03.246831104,T,AAA,PRB,,5,25.00,00,12
    20240304,10:00:13.327472896,T,AAA,,F,20,50.10,00,13
    """),
            entry("Finam", """
    <TICKER>,<PER>,<DATE>,<TIME>,<LAST>,<VOL>,<ID>,<OPER>
    AAA,0,20240304,100000,50.300000000,10,1,B
    AAA,0,20240304,100159,50.100000000,20,2,S
    """),
            entry("the Moscow Exchange", """
    trades

    TRADENO;TRADETIME;BOARDID;SECID;PRICE;QUANTITY;VALUE;BUYSELL;TRADEDATE
    1;10:00:00;TQBR;AAA;50,3;10;503;B;2024-03-04
    2;10:04:59;TQBR;AAA;50,1;20;1002;S;2024-03-04
    """),
            entry("the Moscow Exchange, without dates", """
    TRADENO;TRADETIME;BOARDID;SECID;PRICE;QUANTITY;SYSTIME
    1;10:00:00;TQBR;AAA;50.3;10;2024-03-04 10:00:00
    2;10:04:59;TQBR;AAA;50.1;20;2024-03-04 10:04:59
    """),
            entry("Alpaca's reply for one symbol", """
    {"trades":[{"t":"2024-03-04T10:00:00.1Z","p":50.3,"s":10,"c":["@"],"i":1,"z":"C"},
    {"t":"2024-03-04T10:00:00.2Z","p":99,"s":7,"c":["@","M"],"i":2,"z":"C"},
    {"t":"2024-03-04T10:00:01.1Z","p":50.1,"s":20,"c":["@"],"i":3,"z":"C"}],"symbol":"AAA","next_page_token":null}
    """));

    private static final Map<String, String> BARS = Map.ofEntries(
            entry("Binance", "1710460800000,50.4,50.9,50.3,50.5,1500,1710547199999,75750,12,700,35350,0\n"),
            entry("ccxt", "[[1710460800000,50.4,50.9,50.3,50.5,1500]]"),
            entry("Coinbase", "[[1710460800,50.3,50.9,50.4,50.5,1500]]"),
            entry("Polygon", """
    {"ticker":"AAA","queryCount":1,"adjusted":true,"results":[{"v":1500,"vw":50.6,"o":50.4,"c":50.5,"h":50.9,"l":50.3,"t":1710460800000,"n":12}],"status":"OK"}
    """),
            entry("MetaTrader 4", "2024.03.15,00:00,50.4,50.9,50.3,50.5,1500\n"),
            entry(
                    "MetaTrader 5",
                    "<DATE>\t<TIME>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL>\t<VOL>\t<SPREAD>\n2024.03.15\t00:00:00\t50.4\t50.9\t50.3\t50.5\t1500\t0\t2\n"),
            entry(
                    "Finam",
                    "<TICKER>;<PER>;<DATE>;<TIME>;<OPEN>;<HIGH>;<LOW>;<CLOSE>;<VOL>\nAAA;D;15/03/24;000000;50.4;50.9;50.3;50.5;1500\n"),
            entry(
                    "stooq",
                    "Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen\n2024-03-15,50.4,50.9,50.3,50.5,1500\n"),
            entry(
                    "yfinance",
                    "Price,Close,High,Low,Open,Volume\nTicker,AAA,AAA,AAA,AAA,AAA\nDate,,,,,\n2024-03-15,50.5,50.9,50.3,50.4,1500\n"),
            entry("Nasdaq.com", "Date,Close/Last,Volume,Open,High,Low\n03/15/2024,$50.50,1500,$50.40,$50.90,$50.30\n"),
            entry(
                    "Investing.com",
                    "\"Date\",\"Price\",\"Open\",\"High\",\"Low\",\"Vol.\",\"Change %\"\n\"Mar 15, 2024\",\"50.5\",\"50.4\",\"50.9\",\"50.3\",\"1.50K\",\"0.76%\"\n"));

    static Stream<Arguments> trades() {
        return named(TRADES);
    }

    static Stream<Arguments> bars() {
        return named(BARS);
    }

    private static Stream<Arguments> named(Map<String, String> files) {
        return new TreeMap<>(files)
                .entrySet().stream().map(file -> Arguments.of(Named.of(file.getKey(), file.getValue())));
    }

    @ParameterizedTest
    @MethodSource("trades")
    void tradesGiveTheirCandle(String file) {
        Api.Job job = Multipart.file(file).request("{'symbols': ['AAA']}").run(API, "candles");

        assertThat(firstColumns(job)).containsExactly(CANDLE);
        assertThat(job.warningCodes()).doesNotContain("MALFORMED_RECORDS", "SIZES_MISSING");
    }

    @ParameterizedTest
    @MethodSource("bars")
    void barsAreImportedAsBars(String file) {
        byte[] saved = ("\uFEFF" + file.replace("\n", "\r\n")).getBytes(UTF_16LE);

        assertThat(firstColumns(Multipart.file(saved)
                        .request("{'kind': 'bars', 'symbols': ['AAA']}")
                        .run(API, "import")))
                .containsExactly(BAR);
    }

    @Test
    void aLayoutIsNamedAndGivesWayToTheRequest() {
        String file = TRADES.get("Binance");
        Api.Job usual = Multipart.file(file).request("{'symbols': ['AAA']}").run(API, "candles");
        Api.Job inDollars = Multipart.file(file)
                .request("{'symbols': ['AAA'], 'columns': {'time': '5', 'price': '2', 'size': '4'}}")
                .run(API, "candles");

        assertThat(usual.json().at("/warnings/0/message").asText()).contains("Binance's trades", "size from column 3");
        assertThat(firstColumns(inDollars)).singleElement().asString().endsWith(",1505");
        assertThat(inDollars.warningCodes()).isEmpty();
    }

    @Test
    void ordersAreNotTakenForTrades() {
        String book = TRADES.get("Databento, in billionths").replace(",T,", ",A,");

        assertThat(Multipart.file(book).post(API, "/jobs/candles").problem(422, "UNREADABLE_FILE"))
                .contains("order book");
    }

    /** Symbol, time, prices and volume. */
    static List<String> firstColumns(Api.Job job) {
        return job.csv().stream()
                .skip(1)
                .map(line -> String.join(",", List.of(line.split(",", -1)).subList(0, 7)))
                .toList();
    }
}
