package io.tickyard.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryParserTest {
    private static final Instant NOW = Instant.parse("2025-01-15T02:00:00Z");

    private static Query parse(Dataset dataset, String field, String value) {
        String symbol = dataset.assetClass() == AssetClass.CRYPTO ? "BTC/USD" : "AAPL";
        Map<String, String> fields = new HashMap<>(Map.of("symbols", symbol, "start", "2000-01-03"));
        if (dataset.kind() == RecordKind.BARS) {
            fields.put("timeframe", "1Day");
        }
        fields.put(field, value);
        return QueryParser.parse(dataset, fields::get, NOW);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            STOCKS_BARS  | aapl, msft                | AAPL MSFT
            STOCKS_BARS  | MSFT;aapl;AAPL,,          | AAPL MSFT
            STOCKS_BARS  | aapl msft f               | AAPL F MSFT
            STOCKS_BARS  | ['AAPL', 'MSFT']          | AAPL MSFT
            STOCKS_BARS  | ["AAPL","MSFT"]           | AAPL MSFT
            STOCKS_BARS  | BRK-B,brk/b,BRK.B,BAC-PRL | BAC.PRL BRK.B
            STOCKS_BARS  | BAC-PL,BACpL,BAC.PR.L,bac/pl,BAC^L | BAC.PRL
            STOCKS_BARS  | BCpC,BCPC,Bcpc,CpK        | BC.PRC BCPC C.PRK
            NEWS         | btc/usd,ETH-USD,brk-b     | BRK.B BTCUSD ETHUSD
            OPTIONS_BARS | aapl  240308c00172500     | AAPL240308C00172500
            OPTIONS_BARS | F     240308P00012000 AAPL1 240308C00172500 | AAPL1240308C00172500 F240308P00012000
            CRYPTO_BARS  | btc-usd,BTCUSD,BTC / USD  | BTC/USD
            CRYPTO_BARS  | ethbtc,USDTUSD,btcusdt    | BTC/USDT ETH/BTC USDT/USD
            CRYPTO_BARS  | AAPLx/USD,avax-usd,TSLAxUSD | AAPLx/USD AVAX/USD TSLAx/USD
            """)
    void symbolsAreTakenAsMeant(Dataset dataset, String typed, String meant) {
        assertThat(parse(dataset, "symbols", typed).symbols()).containsExactly(meant.split(" "));
    }

    @Test
    void onlyASpellingThatCanMeanTwoStocksIsInDoubt() {
        assertThat(Symbols.wordsInDoubt(AssetClass.STOCKS, "BCpC BRKb, aapl,Aapl,Ge,BAC-PL,BCPC,bcpc"))
                .containsExactly("BCpC", "BRKb");
        assertThat(Symbols.wordsInDoubt(AssetClass.CRYPTO, "AAPLx")).isEmpty();
    }

    @Test
    void onlyTheShapesThatAlpacaRefusesAreSetAside() {
        List<String> placeholders =
                List.of("0029900E0", "003CVR016", "5326ESC96", "D012219", "G0R21F121", "LPNT_DELISTED");
        assertThat(placeholders)
                .allMatch(symbol -> Symbols.refusal(Dataset.STOCKS_BARS, symbol).isPresent());
        assertThat(List.of("F", "BRK.B", "BC.PRC", "ACAC.WS", "GOOGL", "S00001", "BTCUSD"))
                .noneMatch(
                        symbol -> Symbols.refusal(Dataset.STOCKS_BARS, symbol).isPresent());
        assertThat(Symbols.refusal(Dataset.OPTIONS_BARS, "1AAPL240308C00172500"))
                .isPresent();
        assertThat(Symbols.refusal(Dataset.OPTIONS_BARS, "AAPL1240308C00172500"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            timeframe  | 1d              | 1Day
            timeframe  | 5T              | 5Min
            timeframe  | 1 day           | 1Day
            timeframe  | 15 MINUTES      | 15Min
            timeframe  | 5m              | 5Min
            timeframe  | 3M              | 3Month
            timeframe  | 23h             | 23Hour
            timeframe  | weekly          | 1Week
            feed       | IEX             | iex
            adjustment | Spin_Off, SPLIT | split,spin-off
            adjustment | split,all       | all
            currency   | eur             | EUR
            asof       | 20220608        | 2022-06-08
            asof       | -               | -
            """)
    void parametersAreSpelledAsAlpacaDoes(String field, String typed, String meant) {
        assertThat(parse(Dataset.STOCKS_BARS, field, typed).parameters().values())
                .contains(meant);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            STOCKS_BARS | 20240304                  | 2024-03-04T05:00:00Z | 2024-03-05T04:59:59.999999999Z
            STOCKS_BARS | 2024/3/10                 | 2024-03-10T05:00:00Z | 2024-03-11T03:59:59.999999999Z
            CRYPTO_BARS | 2024-03-04                | 2024-03-04T00:00:00Z | 2024-03-04T23:59:59.999999999Z
            STOCKS_BARS | 2024-07-01 9:30           | 2024-07-01T13:30:00Z | 2024-07-01T13:30:00Z
            STOCKS_BARS | 2024-11-03 01:30          | 2024-11-03T05:30:00Z | 2024-11-03T06:30:00Z
            STOCKS_BARS | 2024-03-04t09:30:00.5z    | 2024-03-04T09:30:00.500Z | 2024-03-04T09:30:00.500Z
            CRYPTO_BARS | 2024-03-04 09:30:00 -0500 | 2024-03-04T14:30:00Z | 2024-03-04T14:30:00Z
            CORPORATE_ACTIONS | 2024-03-04T23:00:00-05:00 | 2024-03-04T00:00:00Z | 2024-03-04T23:59:59.999999999Z
            """)
    void timesAreReadInTheDatasetsZone(Dataset dataset, String typed, Instant asStart, Instant asEnd) {
        assertThat(TimeRange.instant(parse(dataset, "start", typed).range().start()))
                .isEqualTo(asStart);
        assertThat(TimeRange.instant(parse(dataset, "end", typed).range().end()))
                .isEqualTo(asEnd);
    }

    /** It is 21:00 on the 14th in New York. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            STOCKS_BARS       | -30d        | 2024-12-15T05:00:00Z | 2024-12-16T04:59:59.999999999Z
            CRYPTO_BARS       | -30d        | 2024-12-16T00:00:00Z | 2024-12-16T23:59:59.999999999Z
            STOCKS_BARS       | -0d         | 2025-01-14T05:00:00Z | 2025-01-15T04:59:59.999999999Z
            STOCKS_BARS       | - 2 Weeks   | 2024-12-31T05:00:00Z | 2025-01-01T04:59:59.999999999Z
            STOCKS_BARS       | −6MO        | 2024-07-14T04:00:00Z | 2024-07-15T03:59:59.999999999Z
            STOCKS_BARS       | 1 year ago  | 2024-01-14T05:00:00Z | 2024-01-15T04:59:59.999999999Z
            STOCKS_BARS       | -90min      | 2025-01-15T00:30:00Z | 2025-01-15T00:30:00Z
            STOCKS_BARS       | -2400h      | 2024-10-07T02:00:00Z | 2024-10-07T02:00:00Z
            CORPORATE_ACTIONS | -1d         | 2025-01-13T00:00:00Z | 2025-01-13T23:59:59.999999999Z
            CORPORATE_ACTIONS | -1h         | 2025-01-14T00:00:00Z | 2025-01-14T23:59:59.999999999Z
            CALENDAR          | +1y         | 2026-01-14T00:00:00Z | 2026-01-14T23:59:59.999999999Z
            """)
    void relativeTimesAreCountedFromNow(Dataset dataset, String typed, Instant start, Instant end) {
        Map<String, String> fields = new HashMap<>(Map.of("start", typed, "end", typed));
        if (dataset.kind() == RecordKind.BARS) {
            fields.put("timeframe", "1Day");
        }

        assertThat(QueryParser.parseWithoutSymbols(dataset, fields::get, NOW).range())
                .isEqualTo(new TimeRange(TimeRange.nanos(start), TimeRange.nanos(end)));
    }

    @Test
    void whatIsLeftOpenIsFixedAtNow() {
        Query query = parse(Dataset.STOCKS_BARS, "end", " ");

        assertThat(TimeRange.instant(query.range().end())).isEqualTo(NOW);
        assertThat(query.parameters()).containsEntry(Parameter.ASOF, "2025-01-14");
    }

    @Test
    void familiesOfActionsStandForTheirTypes() {
        assertThat(parse(Dataset.CORPORATE_ACTIONS, "types", "Dividends, spinoff, name-change")
                        .parameters())
                .containsEntry(Parameter.TYPES, "cash_dividend,name_change,spin_off,stock_dividend");
        assertThat(parse(Dataset.CORPORATE_ACTIONS, "types", "all").parameters())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            STOCKS_BARS   | timeframe  | 90Min      | timeframe "90Min": minutes go from 1 to 59; use Hour for longer bars
            STOCKS_BARS   | timeframe  | 5M         | for minutes, write Min
            STOCKS_BARS   | timeframe  | 30s        | timeframe "30s": use a number and one of Min
            STOCKS_BARS   | timeframe  | ` `        | timeframe is missing
            STOCKS_BARS   | start      | 03/04/2024 | start "03/04/2024": the order of day and month is ambiguous
            STOCKS_BARS   | start      | 2024-02-30 | start "2024-02-30": there is no such date
            STOCKS_BARS   | start      | 03042024   | there is no such date
            STOCKS_BARS   | start      | 2030-01-01 | it is in the future
            STOCKS_BARS   | start      | +5d        | start "+5d": it is in the future
            STOCKS_BARS   | start      | -3M        | start "-3M": m is ambiguous; write -3min for minutes, or -3mo for months
            STOCKS_BARS   | start      | 30d        | write -30d for the past, or +30d for the future
            STOCKS_BARS   | start      | -30s       | use one of min, h, d, w, mo and y
            STOCKS_BARS   | start      | -1.5d      | use a whole number
            STOCKS_BARS   | start      | -30        | use one of min, h, d, w, mo and y
            STOCKS_BARS   | start      | -9999999y  | use a smaller number
            STOCKS_BARS   | end        | 1999-12-31 | end "1999-12-31": it is before start "2000-01-03"
            STOCKS_BARS   | symbols    | `[ , ]`    | symbols is missing or empty
            STOCKS_BARS   | symbols    | BRK B      | write a share class with a dot
            CRYPTO_BARS   | symbols    | BTC        | name both currencies
            STOCKS_BARS   | feed       | ies        | feed "ies": did you mean "iex"?
            STOCKS_BARS   | adjustment | raw,split  | give raw alone
            STOCKS_TRADES | timeframe  | 1Min       | stocks trades have no timeframe; remove it
            """)
    void aMistakeNamesFieldValueAndRemedy(Dataset dataset, String field, String typed, String message) {
        assertThatThrownBy(() -> parse(dataset, field, typed)).hasMessageContaining(message);
    }
}
