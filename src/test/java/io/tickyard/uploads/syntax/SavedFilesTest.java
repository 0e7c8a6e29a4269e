package io.tickyard.uploads.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a file was saved, its records are those of the clean one; or else an error names the cause. */
class SavedFilesTest {
    private static final String CLEAN = "symbol,price,name\nA,1.5,x\nB,2,y\n";
    private static final List<List<String>> ROWS =
            List.of(List.of("symbol", "price", "name"), List.of("A", "1.5", "x"), List.of("B", "2", "y"));

    static Stream<String> layouts() {
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace(',', ';'),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(',', '|'),
                CLEAN.replace(",", " , "),
                CLEAN.replace("\n", ",\n"),
                CLEAN.replace("\n", "\n \n,,\n"),
                CLEAN.replaceAll("[^,\n]+", "\"$0\""),
                "#" + CLEAN,
                "sep=;\n" + CLEAN.replace(',', ';'),
                "Trades\n\n" + CLEAN,
                "Trades,,\n,,\n" + CLEAN,
                "Trades, prices, and names, too\n" + CLEAN,
                "Trades of Monday, Tuesday, Friday\n" + CLEAN,
                "Exported,2024-01-02\nAccount,12\nBy,me\nFor,you\n" + CLEAN,
                "Who,,What\n" + CLEAN,
                "# Exported: today\n# Source: here\n" + CLEAN,
                "```csv\n" + CLEAN + "```\n",
                "symbol,price,name\nA,1.5,x\n\uFEFFsymbol,price,name\nB,2,y\n");
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void anyLayoutGivesTheCleanRows(String text) throws IOException {
        assertThat(read(text.getBytes(UTF_8))).isEqualTo(ROWS);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true, Сбер",
        "UTF-8, false, Société",
        "UTF-16LE, true, Сбер",
        "UTF-16BE, true, 株式",
        "UTF-16LE, false, Société",
        "UTF-32LE, true, Société",
        "windows-1251, false, Сбербанк России",
        "windows-1251, false, К",
        "windows-1251, false, ЛУКОЙЛ",
        "windows-1251, false, Сбер",
        "windows-31j, false, 出来高",
        "windows-31j, false, 円",
        "windows-1252, false, L’Oréal",
        "GBK, false, 平安银行",
        "EUC-KR, false, 일자 종가 시가 거래량",
        "windows-1252, false, Último Máximo",
        "windows-1252, false, Société Générale",
        "windows-1252, false, 5 €"
    })
    void anyUsualEncodingGivesTheSameText(Charset charset, boolean marked, String name) throws IOException {
        String file = (marked ? "\uFEFF" : "") + CLEAN + "A,1,x\n".repeat(200_000) + "C,3," + name;

        assertThat(read(file.getBytes(charset))).last().isEqualTo(List.of("C", "3", name));
    }

    @Test
    void aCodePageThatNoWordShowsIsRefusedAndAStrayByteSpoilsOnlyItsRecord() throws IOException {
        byte[] stray = (CLEAN + "C,3,Société\nD,4,?\n").getBytes(UTF_8);
        stray[stray.length - 2] = (byte) 0xE9;

        assertThatThrownBy(() -> read((CLEAN + "C,3,Й\n").getBytes(Charset.forName("windows-1251"))))
                .hasMessageContaining("dialect.encoding");
        assertThatThrownBy(() -> read((CLEAN + "C,3,É\n").getBytes(ISO_8859_1)))
                .hasMessageContaining("do not show its encoding");
        assertThat(read(stray).get(3)).contains("Société");
        assertThat(read(stray).get(4).get(0)).startsWith("line 5 holds bytes that are not in the encoding");
    }

    @Test
    void aStrayQuoteSpoilsOnlyItsLine() throws IOException {
        assertThat(read((CLEAN + "C,3,\"open\nD,4,z\nE,5,\"two\r\n\r\nlines\"\nTotal,15.5,\n").getBytes(UTF_8)))
                .endsWith(
                        List.of("line 4 opens a quote in field 3 that is not closed"),
                        List.of("D", "4", "z"),
                        List.of("E", "5", "two\r\n\r\nlines"),
                        List.of("line 9 is a row of totals"));
    }

    @Test
    void theHeaderIsNeverARowOfData() throws IOException {
        assertThat(read(",symbol,name\n0,A,x\n".getBytes(UTF_8))).startsWith(List.of("_c0", "symbol", "name"));
        assertThat(read("symbol,name\nA,x\nB,y\n".getBytes(UTF_8))).hasSize(3).startsWith(List.of("symbol", "name"));
        assertThat(read("symbol,name,note\nA,x,y\nB,,y\nC,1,y\n".getBytes(UTF_8)))
                .hasSize(4);
        assertThat(read("symbol,name,note\nA,x,y\nB,1,y\n".getBytes(UTF_8))).hasSize(3);
        assertThat(read("A,1\nB,n/a\n".getBytes(UTF_8))).hasSize(3).startsWith(List.of("_c0", "_c1"));
        assertThat(read("name\nSmith, John\nLee\n".getBytes(UTF_8))).hasSize(3).startsWith(List.of("name"));
        assertThat(read("symbol,2023,2024\nA,1,2\n".getBytes(UTF_8)))
                .hasSize(3)
                .startsWith(List.of("_c0", "_c1", "_c2"));
    }

    @Test
    void readsWhatAnotherLibraryWrites() throws IOException {
        Random random = new Random(7);
        String alphabet = "a1 ,;\t\"\n\r'é";
        List<List<String>> rows = new ArrayList<>(List.of(List.of("one", "two", "three")));
        for (int i = 0; i < 5000; i++) {
            rows.add(Stream.generate(() -> random.ints(1 + random.nextInt(6), 0, alphabet.length())
                            .mapToObj(at -> alphabet.substring(at, at + 1))
                            .collect(joining()))
                    .limit(3)
                    .collect(Collectors.toList()));
            rows.get(i + 1).set(0, String.valueOf(i));
        }
        com.univocity.parsers.csv.CsvWriterSettings settings = new com.univocity.parsers.csv.CsvWriterSettings();
        settings.setQuoteAllFields(true);
        settings.trimValues(false);
        settings.setNormalizeLineEndingsWithinQuotes(false);
        StringWriter file = new StringWriter();
        new com.univocity.parsers.csv.CsvWriter(file, settings).writeRowsAndClose(rows);

        assertThat(read(file.toString().getBytes(UTF_8))).isEqualTo(rows);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'symbol':'A','i':9007199254740993}\n\n{'i':2,'symbol':'B'}",
                "// saved\r{'symbol':'A','i':9007199254740993},\r{'symbol':'B','i':2,}\r",
                "[{'symbol':'A','i':9007199254740993},{'symbol':'B','i':2}]",
                "{\n 'symbol': 'A',\n 'i': 9007199254740993\n}\n{\n 'symbol': 'B',\n 'i': 2\n}\n",
                "{'trades':{'A':[{'i':9007199254740993}],'B':[{'i':2}]},'next_page_token':null}"
            })
    void anyFormOfJsonGivesTheSameRows(String json) throws IOException {
        assertThat(read(json.replace('\'', '"').getBytes(UTF_8)))
                .containsExactly(List.of("A", "9007199254740993"), List.of("B", "2"));
    }

    @Test
    void packedFilesAreReadWholeOrRefused() throws IOException {
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        for (String half : List.of(CLEAN.substring(0, 20), CLEAN.substring(20))) {
            try (OutputStream gzip = new GZIPOutputStream(members)) {
                gzip.write(half.getBytes(UTF_8));
            }
        }

        assertThat(read(members.toByteArray())).isEqualTo(ROWS);
        assertThat(read(com.github.luben.zstd.Zstd.compress(CLEAN.getBytes(UTF_8))))
                .isEqualTo(ROWS);
        assertThat(read(zip("folder/", "folder/a.csv", "__MACOSX/._a.csv"))).isEqualTo(ROWS);
        assertThatThrownBy(() -> read(Arrays.copyOf(members.toByteArray(), members.size() - 5)))
                .hasMessageContaining("cut short");
        assertThatThrownBy(() -> read(zip("a.csv", "b.csv"))).hasMessageContaining("more than one file");
        assertThatThrownBy(() -> read(zip("[Content_Types].xml"))).hasMessageContaining("Save it as CSV");
        assertThatThrownBy(() -> Decompression.unpack(new ByteArrayInputStream(zip("a.csv")), 10)
                        .readAllBytes())
                .hasMessageContaining("max-unpacked-size");
    }

    @Test
    void anOverlongRecordIsRejectedWithoutBeingHeld() throws IOException {
        assertThat(read((CLEAN + "C,3," + "x".repeat(3 * RawRecord.LONGEST) + "\nD,4,z\n").getBytes(UTF_8)))
                .endsWith(List.of("line 4 is over the limit of 1048576 characters"), List.of("D", "4", "z"));
    }

    private static byte[] zip(String... names) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(name.endsWith("/") ? new byte[0] : CLEAN.getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    /** For CSV the names, then each record's values or its flaw. */
    private static List<List<String>> read(byte[] file) throws IOException {
        FileSyntax syntax = Sniffer.sniff(text(file), new Sniffer.GivenLayout(null, null, null));
        List<String> names = syntax instanceof Csv csv ? csv.names() : List.of("symbol", "i");
        Splitter splitter = syntax instanceof Csv csv ? csv : new JsonFields(names);
        List<List<String>> rows = new ArrayList<>(syntax instanceof Csv ? List.of(names) : List.of());
        syntax.frame(text(file), record -> {
            Cells cells = splitter.split(record.text());
            String flaw = record.flaw() == null ? cells.flaw() : record.flaw();
            rows.add(
                    flaw == null
                            ? IntStream.range(0, names.size())
                                    .mapToObj(cells::get)
                                    .toList()
                            : List.of("line " + record.line() + " " + flaw));
        });
        return rows;
    }

    private static Reader text(byte[] file) throws IOException {
        return new TextDecoder(Decompression.unpack(new ByteArrayInputStream(file), Long.MAX_VALUE), null);
    }
}
