package io.tickyard.uploads.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Numbers and times in the forms that files have them. */
class ValuesTest {
    private static final TimeReader TIMES =
            new TimeReader(new TimeReader.Hints(null, null, 2026, null, null, null), DateOrder.UNKNOWN);
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            POINT   | 1,234.5    | 1234.5
            POINT   | 1,234      | 1234
            POINT   | 1'234'567  | 1234567
            POINT   | −.5        | -0.5
            POINT   | +1.5E+02   | 150
            COMMA   | 1,234      | 1.234
            COMMA   | -1.234,5   | -1234.5
            COMMA   | 1 234,5    | 1234.5
            UNKNOWN | 1.234      | 1.234
            """)
    void numbersReadInTheirNotation(Notation notation, String text, double value) throws BadValue {
        assertThat(notation.toDouble(text)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            POINT   | 12,5                | another decimal mark
            COMMA   | 12.5                | another decimal mark
            UNKNOWN | 1,234               | decimal comma or a thousands comma
            POINT   | 1d                  | not a number
            POINT   | .                   | not a number
            POINT   | (5)                 | not a number
            POINT   | '#DIV/0!'           | a spreadsheet
            POINT   | 1.5                 | not a whole number
            POINT   | 9223372036854775808 | too large
            COMMA   | 2,01111E+16         | rounded by a spreadsheet
            """)
    void whatIsNoExactWholeNumberIsRefused(Notation notation, String text, String cause) {
        assertThatThrownBy(() -> notation.toLong(text)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "2024-01-02T14:30:00.123456789Z, 2024-01-02T14:30:00.123456789Z",
        "2024-01-02 20:00:00+0530,       2024-01-02T14:30:00Z",
        "2024/1/2 9:30,                  2024-01-02T14:30:00Z",
        "02.01.2024 09:30:00,            2024-01-02T14:30:00Z",
        "20240102 09:30:00,              2024-01-02T14:30:00Z",
        "20240102093000250,              2024-01-02T14:30:00.25Z",
        "2024-01-02,                     2024-01-02T05:00:00Z",
        "1704205800,                     2024-01-02T14:30:00Z",
        "1704205800.25,                  2024-01-02T14:30:00.25Z",
        "1704205800250,                  2024-01-02T14:30:00.25Z",
        "1704205800000000007,            2024-01-02T14:30:00.000000007Z"
    })
    void timesReadInTheirUsualForms(String text, Instant time) throws BadValue {
        assertThat(TIMES.read(text).instant(NEW_YORK)).isEqualTo(time);
    }

    @ParameterizedTest
    @CsvSource({
        "01/02/2024 09:30, the day or the month first",
        "2024-02-30,       no real date",
        "45293.5,          serial day number",
        "2024-11-03 01:30, occurs twice",
        "2024-03-10 02:30, does not exist"
    })
    void aTimeWithoutOneMeaningIsRefused(String text, String cause) {
        assertThatThrownBy(() -> TIMES.read(text).instant(NEW_YORK)).hasMessageContaining(cause);
    }

    @Test
    void aWallClockTimeWithADigitMissingIsNoCountOfMicroseconds() {
        assertThatThrownBy(() -> TIMES.readWallClock("2011011110000008")).hasMessageContaining("20110111100000080");
    }

    @ParameterizedTest
    @ValueSource(strings = {"YYYY-MM-dd", "yyyy-MM-DD", "yyyy-mm-dd", "yyyy-MM-dd hh:mm", "%Y-%m-%d", "HH:mm", "{"})
    void aPatternThatCannotReadWhatItWritesIsRefused(String pattern) {
        assertThatThrownBy(() -> TimePattern.parse("dateFormat", pattern))
                .hasMessageContaining("use yyyy for the year");
    }
}
