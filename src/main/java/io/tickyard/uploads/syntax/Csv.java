package io.tickyard.uploads.syntax;

import io.tickyard.storage.formats.CsvText;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A file of delimited text, whose delimiter and header are known. */
public final class Csv implements FileSyntax, Splitter {
    private static final long serialVersionUID = 1;

    private static final Pattern TOTAL = Pattern.compile("(?iu)(?:(?:grand )?totals?|sum|summe|итого|всего):?");
    private static final Pattern DELIMITER_HINT = Pattern.compile("(?i)\"?sep=(.)\"?\\s*");

    private final CsvFields fields;
    private final List<String> names;
    private final long headerLine;
    private final List<String> headerTexts;
    private final long lastHeaderLine;
    private final @Nullable String symbol;
    private final boolean quotesAll;

    /** @param header its rows; none if the file has no header */
    Csv(CsvFields fields, List<String> names, List<RawRecord> header, @Nullable String symbol) {
        this.fields = fields;
        this.names = List.copyOf(names);
        this.headerLine = header.isEmpty() ? 0 : header.get(0).line();
        this.lastHeaderLine =
                header.isEmpty() ? 0 : header.get(header.size() - 1).line();
        this.headerTexts = header.stream().map(RawRecord::text).toList();
        this.quotesAll = headerText().startsWith("\"")
                && headerText().endsWith("\"")
                && StringUtils.countMatches(headerText(), '"') >= 2 * names.size();
        this.symbol = symbol;
    }

    /** The delimiter, if this is the first line by which Excel is told it. */
    static Optional<Character> hintedDelimiter(String line) {
        Matcher hint = DELIMITER_HINT.matcher(line);
        return hint.matches() ? Optional.of(hint.group(1).charAt(0)) : Optional.empty();
    }

    /** As the header spells them, so they may repeat. A column without a name is {@code _c0} and so on. */
    public List<String> names() {
        return names;
    }

    public boolean hasHeader() {
        return headerLine > 0;
    }

    /** 0 if it has none. */
    public long headerLine() {
        return headerLine;
    }

    public int headerRows() {
        return headerTexts.size();
    }

    /** That of all records, if the header names one. */
    public Optional<String> symbol() {
        return Optional.ofNullable(symbol);
    }

    String headerText() {
        return headerTexts.isEmpty() ? "" : headerTexts.get(0);
    }

    public char delimiter() {
        return fields.delimiter();
    }

    /** Whether the column holds Alpaca's conditions, where one space is a value. */
    boolean holdsConditions(int column) {
        return names.get(column).equalsIgnoreCase("conditions")
                || names.get(column).equals("c");
    }

    /** Skips what stands above the header, its further rows, and repeats of the header where files were joined. */
    @Override
    public void frame(Reader text, RecordSink records) throws IOException {
        Lines lines = new Lines(text);

        RawRecord held = null;
        for (RawRecord record = fields.nextRecord(lines); record != null; record = fields.nextRecord(lines)) {
            if (isLayout(record)) {
                continue;
            }
            if (record.line() <= lastHeaderLine || (names.size() > 1 && headerTexts.contains(record.text()))) {
                records.skipped(record.line());
                continue;
            }
            if (held != null) {
                records.accept(held);
            }
            held = record;
        }
        if (held != null) {
            records.accept(isTotal(held) ? new RawRecord(held.line(), held.text(), "is a row of totals") : held);
        }
    }

    private boolean isLayout(RawRecord record) {
        return record.line() == headerLine
                || isEmptyRow(record.text())
                || (record.line() == 1 && hintedDelimiter(record.text()).isPresent());
    }

    /** Quotes make a value of blank text, and a row of a lone null. */
    private boolean isEmptyRow(String record) {
        if (!fields.isEmptyRow(record)) {
            return false;
        }
        Cells cells = split(record);
        return record.indexOf('"') < 0
                || cells.flaw() != null
                || (names.size() > 1 && IntStream.range(0, names.size()).allMatch(i -> cells.get(i) == null));
    }

    private boolean isTotal(RawRecord last) {
        List<String> cells = fields.labels(last.text());
        return cells.size() >= names.size()
                && TOTAL.matcher(cells.get(0)).matches()
                && cells.subList(0, names.size()).contains("");
    }

    @Override
    public Cells split(String record) {
        List<@Nullable String> found = new ArrayList<>(names.size());
        CsvFields.RecordEnd ending = fields.split(record, found);
        @Nullable String[] values = new String[names.size()];
        boolean[] markedAsText = new boolean[names.size()];
        boolean surplus = false;
        for (int i = 0; i < found.size(); i++) {
            String value = valueOf(found.get(i), i);
            if (i < values.length) {
                values[i] = value == null ? null : CsvText.withoutApostrophe(value);
                markedAsText[i] = !Objects.equals(values[i], value);
            } else {
                surplus |= value != null && !value.isEmpty();
            }
        }
        return new Cells(values, markedAsText, flaw(ending, found.size(), surplus));
    }

    private @Nullable String valueOf(@Nullable String field, int column) {
        if (CsvFields.SPACES.equals(field)) {
            return column < names.size() && holdsConditions(column) ? " " : null;
        }
        return quotesAll && "".equals(field) ? null : field;
    }

    private @Nullable String flaw(CsvFields.RecordEnd ending, int count, boolean surplus) {
        return switch (ending) {
            case IN_QUOTES -> "opens a quote in field " + (count + 1) + " that is not closed";
            case TEXT_AFTER_QUOTES ->
                "has text after the closing quote of field " + (count + 1) + "; write a quote within quotes twice";
            case WHOLE ->
                count >= names.size() && !surplus
                        ? null
                        : "has " + count + (count == 1 ? " field" : " fields") + " where " + names.size()
                                + " are expected"
                                + (surplus ? "; put a value that holds the delimiter in quotes" : "");
        };
    }
}
