package io.tickyard.storage.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The hand-written digits, against the libraries' formatters. */
class ColumnTextTest {
    @Property(seed = "3", tries = 20)
    void aDoubleIsItsShortestPlainDigits(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        BatchColumn values = new BatchColumn(ValueType.DOUBLE);
        for (int i = 0; i < 2000; i++) {
            double price = new BigDecimal(random.nextLong() >> random.nextInt(64))
                    .movePointLeft(random.nextInt(12))
                    .doubleValue();
            values.addDouble(List.of(price, price, Math.nextUp(price), random.nextDouble())
                    .get(random.nextInt(4)));
        }

        assertThat(texts(values, 0))
                .isEqualTo(IntStream.range(0, values.rows())
                        .mapToObj(row -> ColumnText.plain(values.real(row)))
                        .toList());
    }

    @Property(seed = "4", tries = 20)
    void aTimeIsAsTheJdkFormatsIt(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int digits = 3 * random.nextInt(3);
        BatchColumn values = new BatchColumn(ValueType.TIMESTAMP);
        random.longs(2000).forEach(time -> values.addLong(time >> random.nextInt(4, 40)));
        DateTimeFormatter jdk =
                new DateTimeFormatterBuilder().appendInstant(digits).toFormatter(Locale.ROOT);

        assertThat(texts(values, digits))
                .isEqualTo(IntStream.range(0, values.rows())
                        .mapToObj(row -> jdk.format(Instant.EPOCH.plus(values.number(row), ChronoUnit.MICROS)))
                        .toList());
    }

    @Property(seed = "5", tries = 20)
    void textsStayThemselvesHoweverManyDiffer(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        List<String> texts = random.ints(2000, 0, 1 + random.nextInt(600))
                .mapToObj(n -> "é".repeat(n % 70) + n)
                .toList();
        BatchColumn values = new BatchColumn(ValueType.TEXT);
        texts.forEach(text -> values.addBytes(text.getBytes(UTF_8)));

        assertThat(texts(values, 0)).isEqualTo(texts);
    }

    private static List<String> texts(BatchColumn values, int digits) throws IOException {
        ColumnText column = new ColumnText(
                new ColumnSpec("c", values.type()), new FractionDigits(Map.of("c", digits)), text -> text, "");
        TextBuffer text = new TextBuffer();
        for (int row = 0; row < values.rows(); row++) {
            column.write(values, row, text);
            text.addLetter('\n');
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        text.moveTo(out);
        return out.toString(UTF_8).lines().toList();
    }
}
