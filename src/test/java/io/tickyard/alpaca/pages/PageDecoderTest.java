package io.tickyard.alpaca.pages;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tickyard.alpaca.PassingFailure;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PageDecoderTest {
    private static final String TIME = "'t':'2024-03-04T14:30:00.123456789Z'";
    private static final String GOOD = "{" + TIME + ",'p':1.5,'s':2}";

    private static Query trades(ReadMode mode) {
        return Pages.query(Dataset.STOCKS_TRADES, mode, List.of("A", "B"));
    }

    private static Pages.Result decode(Query query, String data) {
        String key = query.dataset().kind().replyKey();
        return Pages.decode(query, ("{'" + key + "':" + data + ",'next_page_token':null}").replace('\'', '"'));
    }

    @Test
    void nothingIsRoundedTrimmedOrMadeUp() {
        Map<String, Object> row = decode(
                        trades(ReadMode.FAILFAST),
                        "{'A':[{" + TIME + ",'p':0.1,'s':0,'c':[' ','I'],'i':9223372036854775807,'u':'canceled'}]}")
                .rows()
                .get(0);

        assertThat(row)
                .containsEntry("time", Instant.parse("2024-03-04T14:30:00.123456Z"))
                .containsEntry("time_ns", 1709562600123456789L)
                .containsEntry("price", 0.1)
                .containsEntry("size", 0L)
                .containsEntry("conditions", " ,I")
                .containsEntry("id", Long.MAX_VALUE)
                .containsEntry("update", "canceled")
                .containsEntry("exchange", null);
    }

    @Test
    void symbolsAreSortedAndTheirRowsAreNot() {
        assertThat(decode(
                                trades(ReadMode.FAILFAST),
                                "{'B':[" + GOOD + "],'A':[{" + TIME + ",'i':9},{" + TIME + ",'i':3}]}")
                        .rows())
                .extracting(row -> row.get("symbol") + " " + row.get("id"))
                .containsExactly("A 9", "A 3", "B null");
    }

    @Test
    void outsideTheRangeABarIsLeftToItsOwnSliceAndATickIsReported() {
        long time = 1709562600123456789L;
        TimeRange before = new TimeRange(0, time - 1);
        String data = "{'A':[" + GOOD + "]}";

        Pages.Result bar = decode(
                Pages.query(Dataset.STOCKS_BARS, ReadMode.FAILFAST, List.of("A"))
                        .withRange(before),
                data);
        Pages.Result tick = decode(trades(ReadMode.DROPMALFORMED).withRange(before), data);

        assertThat(bar.rows()).isEmpty();
        assertThat(tick.rows()).isEmpty();
        assertThat(tick.rejects()).singleElement().asString().contains("outside the range");
        assertThat(decode(trades(ReadMode.FAILFAST).withRange(new TimeRange(time, time)), data)
                        .rows())
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "null", "{'A':null}", "{'A':[]}"})
    void anEmptyPageHasManyForms(String data) {
        assertThat(decode(trades(ReadMode.FAILFAST), data).rows()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            null                                     | not an object
            [1,{'a':2}]                              | not an object
            'text'                                   | not an object
            {'p':1}                                  | time (t) is missing
            {'t':'2024-02-30T00:00:00Z'}             | time (t) is not
            {'t':'2024-03-04T14:30:00.1234567891Z'}  | time (t) is not
            {'t':'9999-01-01T00:00:00Z'}             | time (t) is not
            {TIME,'i':9223372036854775808}           | id (i) is not
            {TIME,'i':18446744073709551617}          | id (i) is not
            {TIME,'s':1.5}                           | size (s) is not
            {TIME,'s':1e999999999}                   | size (s) is not
            {TIME,'p':'1.5'}                         | price (p) is not
            {TIME,'p':1e999}                         | price (p) is not
            {TIME,'p':1e-999}                        | price (p) is not
            {TIME,'p':1,'p':2}                       | price (p) is not
            {TIME,'c':['@',[7]],'x':'V'}             | conditions (c) is not
            """)
    void aValueThatCannotBeHeldMakesAMalformedRecord(String form, String reason) {
        String record = form.replace("TIME", TIME);
        String text = record.replace('\'', '"');
        String data = "{'A':[" + GOOD + "," + record + "," + GOOD + "]}";

        Pages.Result dropped = decode(trades(ReadMode.DROPMALFORMED), data);
        assertThat(dropped.rows())
                .isEqualTo(decode(trades(ReadMode.FAILFAST), "{'A':[" + GOOD + "," + GOOD + "]}")
                        .rows());
        assertThat(dropped.rejects()).singleElement().satisfies(reject -> {
            assertThat(reject.record()).isEqualTo(text);
            assertThat(reject.reason()).contains(reason);
        });
        assertThat(decode(trades(ReadMode.PERMISSIVE), data).rows())
                .extracting(row -> row.get("_corrupt_record"))
                .containsExactly(null, text, null);
        assertThatThrownBy(() -> decode(trades(ReadMode.FAILFAST), data))
                .isNotInstanceOf(PassingFailure.class)
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{}",
                "<html>",
                "{'trades':{}}",
                "{'next_page_token':null}",
                "{'trades':{},'next_page_token':''}",
                "{'trades':{},'next_page_token':7}",
                "{'trades':7,'next_page_token':null}",
                "{'trades':{'A':7},'next_page_token':null}",
                "{'trades':{'C':[]},'next_page_token':null}",
                "{'trades':{},'next_page_token':null}{}",
                "{'next_page_token':null,'trades':{'A':[" + GOOD
            })
    void aMalformedPageIsNeverADroppedRecord(String body) {
        assertThatThrownBy(() -> Pages.decode(trades(ReadMode.DROPMALFORMED), body.replace('\'', '"')))
                .isInstanceOf(PassingFailure.class)
                .hasMessageContaining("malformed page");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            cash_dividends | 'symbol':'A','rate':0.5,'special':true,'ex_date':'2024-01-02','due_bill_off_date':'2024-01-09' | symbol=A ca_sub_type=special initiating_symbol=A date=2024-01-02 rate=0.5 special_date=2024-01-09 ex_date=2024-01-02
            stock_dividends | 'symbol':'A','rate':0.05 | symbol=A initiating_symbol=A date=2024-02-01 rate=0.05
            forward_splits | 'symbol':'A','old_rate':1,'new_rate':4,'due_bill_redemption_date':'2024-01-09' | symbol=A initiating_symbol=A date=2024-02-01 special_date=2024-01-09 old_rate=1.0 new_rate=4.0
            reverse_splits | 'symbol':'A','new_symbol':'B','old_rate':50,'new_rate':1 | symbol=A initiating_symbol=A target_symbol=B date=2024-02-01 old_rate=50.0 new_rate=1.0
            unit_splits | 'old_symbol':'A','new_symbol':'B','effective_date':'2024-01-03' | symbol=A initiating_symbol=A target_symbol=B date=2024-01-03
            cash_mergers | 'acquiree_symbol':'A','acquirer_symbol':'','rate':5.37 | symbol=A target_symbol=A date=2024-02-01 rate=5.37
            stock_mergers | 'acquiree_symbol':'A','acquirer_symbol':'B','acquiree_rate':1,'acquirer_rate':0.9 | symbol=A initiating_symbol=B target_symbol=A date=2024-02-01 old_rate=1.0 new_rate=0.9
            stock_and_cash_mergers | 'acquiree_symbol':'A','acquirer_symbol':'B','cash_rate':7.8 | symbol=A initiating_symbol=B target_symbol=A date=2024-02-01 cash_rate=7.8
            spin_offs | 'source_symbol':'A','new_symbol':'B','source_rate':19,'new_rate':1 | symbol=A initiating_symbol=A target_symbol=B date=2024-02-01 old_rate=19.0 new_rate=1.0
            rights_distributions | 'source_symbol':'A','new_symbol':'B','expiration_date':'2024-03-01' | symbol=A initiating_symbol=A target_symbol=B date=2024-02-01 special_date=2024-03-01
            name_changes | 'old_symbol':'A','new_symbol':'B' | symbol=A initiating_symbol=A target_symbol=B date=2024-02-01
            redemptions | 'symbol':'A','rate':0.14,'payable_date':'2024-02-02' | symbol=A initiating_symbol=A date=2024-02-01 rate=0.14 payable_date=2024-02-02
            partial_calls | 'symbol':'A','price':25,'lottery_type':'original','lottery_date':'2024-01-05' | symbol=A ca_sub_type=original initiating_symbol=A date=2024-02-01 rate=25.0 special_date=2024-01-05
            reorganizations | 'symbol':'A','cash_rate':2,'stock_movements':[{'symbol':'B'}] | symbol=A initiating_symbol=A date=2024-02-01 cash_rate=2.0
            worthless_removals | 'symbol':'A' | symbol=A initiating_symbol=A date=2024-02-01
            novelties | 'symbol':'A','rate':3,'colour':'red' | symbol=A initiating_symbol=A date=2024-02-01 rate=3.0
            """)
    void everyTypeOfActionMapsOntoTheCommonColumns(String list, String fields, String columns) {
        String action = "{" + fields + ",'process_date':'2024-02-01'}";

        Map<String, Object> row = decode(
                        Pages.query(Dataset.CORPORATE_ACTIONS, ReadMode.FAILFAST, List.of()),
                        "{'" + list + "':[" + action + "]}")
                .rows()
                .get(0);

        assertThat(row.remove("ca_type") + "s").isEqualTo(list);
        assertThat(row.remove("details")).isEqualTo(action.replace('\'', '"'));
        assertThat(row.remove("process_date")).hasToString("2024-02-01");
        assertThat(row.entrySet().stream()
                        .filter(column -> column.getValue() != null)
                        .map(Object::toString)
                        .collect(joining(" ")))
                .isEqualTo(columns);
    }
}
