package io.tickyard.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;

/**
 * Writes RFC 4180 CSV. Null is an empty field; text that is empty or has a space at either end is quoted. Text that a
 * spreadsheet would run gets an apostrophe in front.
 */
final class CsvEncoder implements Encoder {
    /** What starts a formula, in half and full width. */
    private static final String FORMULA_STARTS = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";

    /** Text that starts so but names no function and no cell: a number, a lone sign, Alpaca's conditions. */
    private static final Pattern HARMLESS =
            Pattern.compile("[-+](?:\\d*+[.,]?\\d++(?:[eE][-+]?\\d++)?%?)?|@(?:,[^,]){0,32}");

    private final Writer out;

    CsvEncoder(OutputStream out, Schema schema, boolean header) throws IOException {
        this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 64 * 1024);
        if (header) {
            StringJoiner names = new StringJoiner(",", "", "\n");
            schema.getFields().forEach(field -> names.add(escape(field.getName())));
            this.out.write(names.toString());
        }
    }

    @Override
    public void write(VectorSchemaRoot rows) throws IOException {
        List<Cells> columns = Cells.of(rows);
        StringBuilder line = new StringBuilder();
        for (int row = 0; row < rows.getRowCount(); row++) {
            line.setLength(0);
            for (Cells column : columns) {
                if (!column.vector().isNull(row)) {
                    String text = column.text().apply(row);
                    line.append(column.bare() ? text : escape(text));
                }
                line.append(',');
            }
            line.setCharAt(line.length() - 1, '\n');
            out.append(line);
        }
    }

    static String escape(String value) {
        String text = wouldRun(value) ? "'" + value : value;
        boolean quoted = text.isEmpty() || text.charAt(0) <= ' ' || text.charAt(text.length() - 1) <= ' ';
        for (int i = 0; i < text.length() && !quoted; i++) {
            char c = text.charAt(i);
            // Spreadsheets in much of the world split at semicolons or tabs, and would run what follows one.
            quoted = c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t';
        }
        return quoted ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    private static boolean wouldRun(String text) {
        String bare = text.trim();
        return !bare.isEmpty()
                && FORMULA_STARTS.indexOf(bare.charAt(0)) >= 0
                && !HARMLESS.matcher(bare).matches();
    }

    @Override
    public void finish() throws IOException {
        out.close();
    }
}
