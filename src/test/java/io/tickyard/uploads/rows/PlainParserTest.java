package io.tickyard.uploads.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.market.ReadMode;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.uploads.syntax.PlainCells;
import io.tickyard.uploads.syntax.RecordBytes;
import io.tickyard.uploads.syntax.Sniffer;
import io.tickyard.uploads.syntax.Splitter;
import io.tickyard.uploads.values.BadValue;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.PlainNumber;
import io.tickyard.uploads.values.PlainTime;
import io.tickyard.uploads.values.TimeReader;
import io.tickyard.uploads.values.TimeStyle;
import java.io.IOException;
import java.io.StringReader;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the quick readers take, they read as the general ones do. */
class PlainParserTest {
    private static final List<String> SAMPLES = List.of(
            "0",
            "-0",
            "007",
            "12",
            "-12.50",
            "0.1",
            "1,5",
            "123456789012345.6",
            "9007199254740993",
            "9223372036854775807",
            "9223372036854775808",
            "0.000000000000000001",
            "20110111100000080",
            "20240310023000",
            "20241103013000",
            "20240229",
            "1709546400",
            "1709546400100",
            "1709546400100000",
            "1709546400100000001",
            "2024-03-04T09:30:00Z",
            "2024-03-10 02:30:00",
            "2024-11-03 01:30:00.5",
            "2024-02-29T23:59:59.123456789-05:00",
            "1969-12-31 23:59:59.9999999+05:30",
            "f1c3c1fa-0000",
            "1.5E+12",
            "AAPL",
            "@;I",
            "['@']",
            "NaN",
            "true");
    private static final String CHARACTERS = "0123456789012345678901234567-+.,: TZe[x";

    private static final List<Field> FIELDS = Stream.concat(
                    Stream.of(DataTypes.StringType, DataTypes.DoubleType, DataTypes.LongType, DataTypes.TimestampType)
                            .map(type -> Field.plain("f", type, 0)),
                    Stream.of(Field.Meaning.values())
                            .filter(meaning -> meaning != Field.Meaning.PLAIN)
                            .map(meaning -> new Field(
                                    "f",
                                    switch (meaning) {
                                        case PRICE, QUANTITY, SIGNED_QUANTITY -> DataTypes.DoubleType;
                                        case NANOSECONDS, WALL_CLOCK -> DataTypes.LongType;
                                        default -> DataTypes.StringType;
                                    },
                                    meaning,
                                    0,
                                    true)))
            .flatMap(field -> field.meaning() == Field.Meaning.PRICE
                    ? Stream.of(field, field.dividedBy(1_000_000_000))
                    : Stream.of(field))
            .toList();

    @ParameterizedTest
    @CsvSource({"POINT, UTC", "COMMA, America/New_York", "UNKNOWN, Australia/Lord_Howe"})
    void values(Notation notation, ZoneId zone) throws IOException, BadValue {
        ReadOptions options = new ReadOptions(Map.of(), zone, null, null, ReadMode.DROPMALFORMED, Dialect.DETECT);
        Splitter csv = (Splitter) Sniffer.sniff(new StringReader("f|g\n1|2\n"), new Sniffer.GivenLayout('|', 1, null));
        PlainCells cells = new PlainCells(csv, true);
        for (Field field : FIELDS) {
            PlainParser plain = new PlainParser(field, notation, TimeStyle.UNKNOWN, options);
            FieldParser general = new FieldParser(field, notation, TimeStyle.UNKNOWN, options);
            List<ColumnSpec> specs = List.of(field.spec());
            int taken = 0;
            for (String text : texts()) {
                RecordBytes record = RecordBytes.of(1, (text + "|2").getBytes(UTF_8));
                BatchColumn quick = new BatchColumn(specs.get(0).type());
                if (cells.split(record) && plain.add(record.bytes(), cells.from(0), cells.to(0), quick)) {
                    Object value = general.parse(csv.split(text + "|2"));
                    assertThat(String.valueOf(quick.value(0)))
                            .as(() -> text + " as " + field)
                            .isEqualTo(String.valueOf(value));
                    taken++;
                }
            }
            assertThat(taken).as(field::toString).isGreaterThan(200);
            assertThat(plain.hasCutNanoseconds()).isEqualTo(general.hasCutNanoseconds());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"12", "1.5", "2024-03-04", "2024-03-04T09:30:00Z"})
    void types(String usual) {
        TimeReader times = ReadOptions.DEFAULT.times();
        ColumnProfile settled = new ColumnProfile();
        IntStream.range(0, 1000)
                .forEach(line -> settled.see(line, usual, false, Notation.POINT, times, ZoneOffset.UTC));
        PlainTime plainTimes = new PlainTime(ZoneOffset.UTC, false);
        int taken = 0;
        for (String text : texts()) {
            ColumnProfile quick = new ColumnProfile();
            ColumnProfile general = new ColumnProfile();
            quick.add(settled);
            general.add(settled);
            byte[] bytes = Arrays.copyOf(text.getBytes(UTF_8), text.length() + Long.BYTES);
            if (!text.isEmpty()
                    && quick.seePlain(bytes, 0, text.length(), new PlainNumber(Notation.POINT), plainTimes)) {
                general.see(0, text, false, Notation.POINT, times, ZoneOffset.UTC);
                assertThat(List.of(quick.type(), quick.needsNanoseconds()))
                        .as(text)
                        .isEqualTo(List.of(general.type(), general.needsNanoseconds()));
                taken++;
            }
        }
        assertThat(taken).isGreaterThan(200);
    }

    /** The samples, each with up to two characters changed, added or removed. */
    private static List<String> texts() {
        Random random = new Random(18);
        return Stream.generate(() -> {
                    StringBuilder text = new StringBuilder(SAMPLES.get(random.nextInt(SAMPLES.size())));
                    for (int edits = random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
                        int at = random.nextInt(text.length());
                        String character = String.valueOf(CHARACTERS.charAt(random.nextInt(CHARACTERS.length())));
                        text.replace(at, at + random.nextInt(2), random.nextInt(5) == 0 ? "" : character);
                    }
                    return text.toString();
                })
                .limit(12_000)
                .toList();
    }
}
