package io.tickyard.uploads.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Maps;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.poi.ooxml.POIXMLTypeLoader;
import org.apache.poi.openxml4j.exceptions.OpenXML4JException;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.openxml4j.opc.PackageAccess;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.openxml4j.util.ZipSecureFile;
import org.apache.poi.ss.util.CellReference;
import org.apache.poi.util.XMLHelper;
import org.apache.poi.xssf.eventusermodel.ReadOnlySharedStringsTable;
import org.apache.poi.xssf.eventusermodel.XSSFReader;
import org.apache.poi.xssf.eventusermodel.XSSFSheetXMLHandler;
import org.apache.poi.xssf.model.SharedStrings;
import org.apache.poi.xssf.model.Styles;
import org.apache.poi.xssf.model.StylesTable;
import org.apache.poi.xssf.usermodel.XSSFComment;
import org.apache.xmlbeans.XmlException;
import org.jspecify.annotations.Nullable;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.CTWorkbookPr;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.WorkbookDocument;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;

/** Turns a sheet of an {@code .xlsx} file into CSV with a line for each row. Only its texts and styles are held in memory. */
public final class Workbook {
    private static final long MOST_TEXTS = 64 << 20;
    private static final long MOST_OF_OTHER_PARTS = 16 << 20;
    private static final int MOST_ROWS = 1 << 20;
    private static final Pattern OFFICE_ENTRY = Pattern.compile("\\[Content_Types].xml|(xl|_rels|docProps)/.*");
    private static final Pattern INDEX_ENTRY = Pattern.compile("(?i).*\\.rels|\\[Content_Types].xml|docProps/.*");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;|\t\"\r\n]|^ | $");

    private final XSSFReader reader;
    private final SharedStrings texts;
    private final Styles styles;
    private final SheetCells cells;
    private final long mostBytes;

    private Workbook(OPCPackage parts, long mostBytes)
            throws IOException, OpenXML4JException, SAXException, XmlException {
        for (PackagePart part : parts.getParts()) {
            String type = part.getContentType();
            if (type.endsWith("sharedStrings+xml") || type.matches(".*(?:styles|theme|main|comments)\\+xml")) {
                requireWithin(
                        part.getPartName().getName(),
                        part.getInputStream(),
                        type.endsWith("sharedStrings+xml") ? MOST_TEXTS : MOST_OF_OTHER_PARTS);
            }
        }
        this.reader = new XSSFReader(parts);
        this.texts = new ReadOnlySharedStringsTable(parts, false);
        this.styles = Objects.requireNonNullElseGet(reader.getStylesTable(), StylesTable::new);
        try (InputStream book = reader.getWorkbookData()) {
            CTWorkbookPr settings = WorkbookDocument.Factory.parse(book, POIXMLTypeLoader.DEFAULT_XML_OPTIONS)
                    .getWorkbook()
                    .getWorkbookPr();
            this.cells = new SheetCells(settings != null && settings.getDate1904());
        }
        this.mostBytes = mostBytes;
    }

    /** Whether the stream, which it closes, is a zip that starts as an office document does. */
    public static boolean isAt(InputStream file) {
        try (ZipInputStream zip = new ZipInputStream(file, ISO_8859_1)) {
            ZipEntry first = zip.getNextEntry();
            return first != null && OFFICE_ENTRY.matcher(first.getName()).matches();
        } catch (IOException e) {
            return false;
        }
    }

    /** Writes the sheet of this name, or without a name the only one that has values. */
    public static void convert(Path file, @Nullable String sheet, long mostBytes, OutputStream csv) throws IOException {
        try (ZipSecureFile zip = new ZipSecureFile(file.toFile())) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                if (INDEX_ENTRY.matcher(entry.getName()).matches()) {
                    requireWithin(entry.getName(), zip.getInputStream(entry), MOST_OF_OTHER_PARTS);
                }
            }
            OPCPackage parts = OPCPackage.open(file.toFile(), PackageAccess.READ);
            try {
                new Workbook(parts, mostBytes).write(sheet, csv);
            } finally {
                parts.revert();
            }
        } catch (TickyardException | UncheckedIOException e) {
            throw e;
        } catch (IOException
                | OpenXML4JException
                | SAXException
                | XmlException
                | ParserConfigurationException
                | RuntimeException e) {
            throw new TickyardException(
                    ErrorCode.UNREADABLE_FILE,
                    "The file is no .xlsx workbook, is damaged, or unpacks to over 100 times its size. Save it as CSV.",
                    e);
        }
    }

    private static void requireWithin(String name, InputStream part, long most) throws IOException {
        try (part) {
            if (IOUtils.skip(part, most + 1) > most) {
                throw overTheLimit(
                        "The workbook's part " + TickyardException.quote(name) + " is", (most >> 20) + " MB");
            }
        }
    }

    private static TickyardException overTheLimit(String what, String limit) {
        return new TickyardException(
                ErrorCode.LIMIT_EXCEEDED, what + " over the limit of " + limit + ". Save the sheet as CSV.");
    }

    /** A first pass finds the sheets that have values, and how wide they are. */
    private void write(@Nullable String wanted, OutputStream csv)
            throws IOException, OpenXML4JException, SAXException, ParserConfigurationException {
        Map<String, Integer> widths =
                read(name -> wanted == null || name.equalsIgnoreCase(wanted), 0, OutputStream.nullOutputStream());
        List<String> filled =
                List.copyOf(Maps.filterValues(widths, width -> width > 0).keySet());
        if (filled.size() != 1) {
            throw TickyardException.unreadable((filled.isEmpty()
                            ? "No sheet " + (wanted == null ? "" : "of that name ") + "has values."
                            : "Several sheets have values.")
                    + " Name one in dialect.sheet: "
                    + (filled.isEmpty() ? widths.keySet() : filled)
                            .stream().limit(30).map(TickyardException::quote).collect(joining(", "))
                    + ".");
        }
        read(filled.get(0)::equals, widths.getOrDefault(filled.get(0), 0), csv);
    }

    /** Returns the width of each sheet, which is 0 for those that are not wanted. */
    private Map<String, Integer> read(Predicate<String> wanted, int width, OutputStream csv)
            throws IOException, OpenXML4JException, SAXException, ParserConfigurationException {
        Map<String, Integer> widths = new LinkedHashMap<>();
        for (XSSFReader.SheetIterator sheets = reader.getSheetIterator(); sheets.hasNext(); ) {
            try (InputStream sheet = sheets.next()) {
                SheetRows rows = new SheetRows(width, csv);
                if (wanted.test(sheets.getSheetName())) {
                    XMLReader xml = XMLHelper.newXMLReader();
                    xml.setContentHandler(new XSSFSheetXMLHandler(styles, texts, rows, cells, false) {
                        @Override
                        public void characters(char[] text, int from, int length) throws SAXException {
                            rows.count(length);
                            super.characters(text, from, length);
                        }
                    });
                    xml.parse(new InputSource(sheet));
                }
                widths.put(sheets.getSheetName(), rows.width);
            }
        }
        return widths;
    }

    private final class SheetRows implements XSSFSheetXMLHandler.SheetContentsHandler {
        private final OutputStream csv;
        private final List<String> row = new ArrayList<>();
        private int width;
        private int lines;
        private long characters;
        private long bytes;

        SheetRows(int width, OutputStream csv) {
            this.width = width;
            this.csv = csv;
        }

        void count(int more) {
            characters += more;
            if (characters > 2L * RawRecord.LONGEST) {
                throw overTheLimit("Row " + (lines + 1) + " is", RawRecord.LONGEST + " characters");
            }
        }

        @Override
        public void startRow(int number) {
            row.clear();
            characters = 0;
        }

        @Override
        public void cell(@Nullable String reference, @Nullable String value, @Nullable XSSFComment comment) {
            int column = reference == null ? row.size() : new CellReference(reference).getCol();
            if (value == null || value.isEmpty()) {
                row.addAll(reference == null ? List.of("") : List.of());
                return;
            }
            if (column >= CsvSniffer.MOST_COLUMNS) {
                throw overTheLimit("The sheet is", CsvSniffer.MOST_COLUMNS + " columns");
            }
            count(value.length());
            row.addAll(Collections.nCopies(Math.max(0, column + 1 - row.size()), ""));
            row.set(column, NEEDS_QUOTES.matcher(value).find() ? '"' + value.replace("\"", "\"\"") + '"' : value);
            width = Math.max(width, column + 1);
        }

        @Override
        public void endRow(int number) {
            if (number >= MOST_ROWS) {
                throw overTheLimit("The sheet is", MOST_ROWS + " rows");
            }
            row.addAll(Collections.nCopies(Math.max(0, width - row.size()), ""));
            byte[] line = ("\n".repeat(Math.max(0, number - lines)) + String.join(",", row) + "\n").getBytes(UTF_8);
            lines = number + 1;
            bytes += line.length;
            if (bytes > mostBytes) {
                throw overTheLimit("The sheet is", (mostBytes >> 20) + " MB (tickyard.uploads.max-unpacked-size)");
            }
            Uncheck.run(() -> csv.write(line));
        }
    }
}
