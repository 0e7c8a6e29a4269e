package io.tickyard.storage.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a line of text for each row: CSV, or a JSON object with every column present. */
final class TextEncoder implements Encoder {
    private static final int BYTES_A_WRITE = 64 << 10;

    private final OutputStream out;
    private final TextBuffer text = new TextBuffer();
    private final ColumnText[] columns;
    private final byte[][] before;
    private final byte[] absent;
    private final byte[] lineEnd;

    private TextEncoder(
            OutputStream out, Stream<ColumnText> columns, IntFunction<String> before, String absent, String lineEnd) {
        this.out = out;
        this.columns = columns.toArray(ColumnText[]::new);
        this.before = IntStream.range(0, this.columns.length)
                .mapToObj(i -> before.apply(i).getBytes(UTF_8))
                .toArray(byte[][]::new);
        this.absent = absent.getBytes(UTF_8);
        this.lineEnd = lineEnd.getBytes(UTF_8);
    }

    /** Null is an empty field. Alone in its row it is quoted, since readers skip a blank line. */
    static TextEncoder csv(OutputStream out, List<ColumnSpec> columns, boolean header, FractionDigits fractions) {
        TextEncoder csv = new TextEncoder(
                out,
                columns.stream().map(column -> new ColumnText(column, fractions, CsvText::escape, "")),
                i -> i == 0 ? "" : ",",
                columns.size() == 1 ? "\"\"" : "",
                "\n");
        if (header) {
            csv.text.add(columns.stream()
                    .map(column -> CsvText.escape(column.name()))
                    .collect(Collectors.joining(",", "", "\n")));
        }
        return csv;
    }

    static TextEncoder jsonLines(OutputStream out, List<ColumnSpec> columns, FractionDigits fractions) {
        return new TextEncoder(
                out,
                columns.stream().map(column -> new ColumnText(column, fractions, TextEncoder::json, "\"")),
                i -> (i == 0 ? "{" : ",") + json(columns.get(i).name()) + ":",
                "null",
                "}\n");
    }

    private static String json(String text) {
        return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
    }

    @Override
    public void write(Batch rows, int from, int to) throws IOException {
        for (int row = from; row < to; row++) {
            for (int i = 0; i < columns.length; i++) {
                text.add(before[i]);
                if (rows.column(i).isNull(row)) {
                    text.add(absent);
                } else {
                    columns[i].write(rows.column(i), row, text);
                }
            }
            text.add(lineEnd);
            if (text.length() >= BYTES_A_WRITE) {
                text.moveTo(out);
            }
        }
    }

    @Override
    public void finish() throws IOException {
        text.moveTo(out);
        out.close();
    }
}
