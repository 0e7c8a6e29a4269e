package io.tickyard.uploads;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.testing.Api;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Uploads of {@code .xlsx}. */
class WorkbookTest extends ServiceTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void valuesAreReadAsTheyAreStoredAndNotAsTheyAreShown(boolean from1904) throws IOException {
        byte[] file = workbook(book -> {
            book.getCTWorkbook().getWorkbookPr().setDate1904(from1904);
            book.createSheet("Empty");
            Sheet sheet = book.createSheet("Trades");
            sheet.createRow(0).createCell(0).setCellValue("Trades, as exported");
            add(sheet, 2, "name", "time", "price", "note");
            Row row = add(sheet, 3, "A, \"B\"");
            row.createCell(1).setCellValue(LocalDateTime.parse("2024-04-09T09:30:00.250"));
            row.getCell(1).setCellStyle(style(book, "m/d/yy"));
            row.createCell(2).setCellValue(1234.56789);
            row.getCell(2).setCellStyle(style(book, "#,##0.0"));
        });
        Api.Job job = Multipart.file(file).run(API, "import");

        assertThat(job.csv())
                .containsExactly("name,time,price,note", "\"A, \"\"B\"\"\",2024-04-09T09:30:00.250Z,1234.56789,");
        assertThat(job.json().at("/request/file").asText()).isEqualTo("upload.dat");
        JsonNode preview = Multipart.file(file).post(API, "/jobs/import?dryRun").json();
        assertThat(preview.get("format").asText()).isEqualTo("xlsx");
        assertThat(preview.at("/dialect/headerLine").asInt()).isEqualTo(3);
    }

    @Test
    void oneOfSeveralSheetsMustBeChosen() throws IOException {
        byte[] file =
                workbook(book -> Stream.of("One", "Two").map(book::createSheet).forEach(sheet -> {
                    add(sheet, 0, "name");
                    add(sheet, 1, sheet.getSheetName());
                }));

        assertThat(Multipart.file(file).post(API, "/jobs/import").problem(422, "UNREADABLE_FILE"))
                .contains("dialect.sheet: \"One\", \"Two\"");
        assertThat(Multipart.file(file)
                        .request("{'dialect': {'sheet': 'two'}}")
                        .run(API, "import")
                        .csv())
                .containsExactly("name", "Two");
    }

    @Test
    void oneThatIsCutShortOrUnpacksTooFarIsRefused() throws IOException {
        byte[] small = workbook(book -> add(book.createSheet(), 0, "name"));
        byte[] swollen = workbook(book -> {
            Sheet sheet = book.createSheet();
            IntStream.range(0, 200).forEach(row -> add(sheet, row, "x".repeat(30_000) + row));
        });
        byte[] wide = workbook(
                book -> book.createSheet().createRow(0).createCell(2000).setCellValue(1));

        assertThat(Multipart.file(Arrays.copyOf(small, small.length / 2))
                        .post(API, "/jobs/import")
                        .problem(422, "UNREADABLE_FILE"))
                .contains("damaged");
        assertThat(Multipart.file(swollen).post(API, "/jobs/import").problem(422, "UNREADABLE_FILE"))
                .contains("100 times its size");
        assertThat(Multipart.file(wide).post(API, "/jobs/import").text()).contains("LIMIT_EXCEEDED", "2000 columns");
    }

    @Test
    void textsOfOver64MegabytesAreRefusedBeforeTheyAreHeld() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (ZipInputStream small = new ZipInputStream(
                        new ByteArrayInputStream(workbook(book -> add(book.createSheet(), 0, "name"))));
                ZipOutputStream large = new ZipOutputStream(file)) {
            large.setLevel(Deflater.BEST_SPEED);
            for (ZipEntry part = small.getNextEntry(); part != null; part = small.getNextEntry()) {
                large.putNextEntry(new ZipEntry(part.getName()));
                small.transferTo(large);
                if (part.getName().endsWith("sharedStrings.xml")) {
                    pad(large, 64 << 20);
                }
            }
        }

        assertThat(Multipart.file(file.toByteArray()).post(API, "/jobs/import").text())
                .contains("LIMIT_EXCEEDED", "sharedStrings.xml", "64 MB");
    }

    /** With comments that are varied enough to stay within the limit on compression. */
    private static void pad(OutputStream xml, int bytes) throws IOException {
        Random random = new Random(1);
        for (int written = 0; written < bytes; ) {
            byte[] comment = ("<!-- " + random.nextLong() + " ".repeat(500) + "-->").getBytes(UTF_8);
            xml.write(comment);
            written += comment.length;
        }
    }

    private static byte[] workbook(Consumer<XSSFWorkbook> fill) throws IOException {
        try (XSSFWorkbook book = new XSSFWorkbook()) {
            fill.accept(book);
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            book.write(file);
            return file.toByteArray();
        }
    }

    private static Row add(Sheet sheet, int number, String... texts) {
        Row row = sheet.createRow(number);
        IntStream.range(0, texts.length).forEach(i -> row.createCell(i).setCellValue(texts[i]));
        return row;
    }

    private static CellStyle style(XSSFWorkbook book, String format) {
        CellStyle style = book.createCellStyle();
        style.setDataFormat(book.createDataFormat().getFormat(format));
        return style;
    }
}
