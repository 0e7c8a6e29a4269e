package io.tickyard.alpaca.pages;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.alpaca.json.FastJson;
import io.tickyard.alpaca.json.Rfc3339;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.testing.BatchRows;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.BigRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.statistics.Statistics;

/** The hand-written parsers against the JDK's and Jackson's. */
class ParserPropertiesTest {
    private static final String NOISE = "0123456789-+.:eETZtz \"\\,[]{}né";
    private static final Query TRADES = Pages.query(Dataset.STOCKS_TRADES, ReadMode.DROPMALFORMED, List.of("A", "B"));

    @Property(seed = "1", tries = 5000)
    void timesParseAsInTheJdk(
            @ForAll @LongRange(max = 9_000_000_000L) long second,
            @ForAll @IntRange(max = 10) int digits,
            @ForAll long seed) {
        Random random = new Random(seed);
        String clean = time(second, digits, random);
        Rfc3339 parser = new Rfc3339();
        for (String text : List.of(clean, damage(clean, random), clean, clean.replace("Z", "-05:00"))) {
            long expected;
            try {
                expected = TimeRange.nanos(OffsetDateTime.parse(text).toInstant());
            } catch (DateTimeException | ArithmeticException e) {
                expected = Rfc3339.INVALID;
            }
            assertThat(parser.parse(("xx" + text + "x").toCharArray(), 2, text.length()))
                    .as(text)
                    .isEqualTo(expected);
        }
    }

    @Property(seed = "2", tries = 20_000)
    void decimalsParseAsInTheJdk(
            @ForAll @IntRange(min = 1, max = 70) int bits, @ForAll @IntRange(max = 18) int places, @ForAll long seed) {
        String text = new BigDecimal(new BigInteger(bits, new Random(seed)), places).toPlainString();

        assertThat(json(text).decimal()).as(text).isEqualTo(Double.parseDouble(text));
    }

    @Property(seed = "3", tries = 5000)
    void wholeNumbersNeverWrap(@ForAll @BigRange(min = "0", max = "99999999999999999999999") BigInteger number) {
        Long parsed;
        try {
            parsed = json(number.toString()).whole();
        } catch (FastJson.Unusual e) {
            parsed = null;
        }
        assertThat(parsed).isEqualTo(number.bitLength() < Long.SIZE ? number.longValueExact() : null);
    }

    @Property(seed = "4", tries = 6000)
    void whateverTheQuickDecoderAcceptsTheGeneralOneReadsAlike(@ForAll long seed, @ForAll boolean damaged)
            throws IOException {
        Random random = new Random(seed);
        String page = damaged ? damage(page(random), random) : page(random);
        try (PageMemory workspace = PageMemory.borrow()) {
            workspace.load(Pages.reply(page));
            Optional<DecodedPage> quick;
            try {
                quick = FastPage.decode(TRADES, workspace);
            } catch (IOException e) {
                quick = Optional.empty();
            }
            Statistics.collect(damaged && quick.isPresent());
            Statistics.coverage(seen -> seen.check(true).count(n -> n > 50));
            assertThat(damaged || quick.isPresent()).as(page).isTrue();
            if (quick.isPresent()) {
                List<Object> quickly = contents(quick.get(), workspace);
                DecodedPage general = PageDecoder.parse(TRADES, workspace, new SeriesRecords(TRADES, workspace));
                assertThat(quickly).as(page).isEqualTo(contents(general, workspace));
            }
        }
    }

    private static List<Object> contents(DecodedPage page, PageMemory workspace) {
        Batch rows = workspace.toBatch(TRADES.columns(), page.order());
        return List.of(
                BatchRows.of(rows), page.tallies(), page.rejects(), page.inOrder(), String.valueOf(page.token()));
    }

    private static String page(Random random) {
        StringJoiner symbols = new StringJoiner(",", "{", "}");
        for (String symbol : random.nextBoolean() ? List.of("B", "A") : List.of("A")) {
            StringJoiner records = new StringJoiner(",", "'" + symbol + "':[", "]");
            for (int i = random.nextInt(3); i >= 0; i--) {
                records.add("{'c':%s,'i':%d,'p':%s,'s':%d,'t':'%s','x':'V'%s}"
                        .formatted(
                                List.of("[]", "[' ']", "['@','T']", "'g'").get(random.nextInt(4)),
                                random.nextLong() >>> (1 + random.nextInt(63)),
                                BigDecimal.valueOf(random.nextInt(10_000_000), random.nextInt(6))
                                        .toPlainString(),
                                random.nextInt(1000),
                                time(random.nextInt(2_000_000_000), random.nextInt(10), random),
                                random.nextBoolean() ? "" : ",'u':'canceled'"));
            }
            symbols.add(records.toString());
        }
        String token = "'next_page_token':" + (random.nextBoolean() ? "null" : "'QU+/=='");
        return (random.nextBoolean()
                        ? "{" + token + ",'trades':" + symbols + "}"
                        : "{'trades':" + symbols + ",'currency':'USD'," + token + "}\n")
                .replace('\'', '"');
    }

    private static String time(long second, int digits, Random random) {
        StringBuilder fraction = new StringBuilder(digits == 0 ? "" : ".");
        random.ints(digits, 0, 10).forEach(fraction::append);
        return Instant.ofEpochSecond(second).toString().replace("Z", fraction + "Z");
    }

    /** Changes, adds or removes one character. */
    private static String damage(String text, Random random) {
        int at = random.nextInt(text.length());
        int kind = random.nextInt(3);
        String put = kind == 2 ? "" : String.valueOf(NOISE.charAt(random.nextInt(NOISE.length())));
        return text.substring(0, at) + put + text.substring(kind == 1 ? at : at + 1);
    }

    private static FastJson json(String text) {
        return new FastJson((text + "?").getBytes(US_ASCII), text.length());
    }
}
