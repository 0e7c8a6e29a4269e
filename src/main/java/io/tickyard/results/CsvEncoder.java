package io.tickyard.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;

/** Writes RFC 4180 CSV. Null is an empty field; text that is empty or has a space at either end is quoted. */
final class CsvEncoder implements Encoder {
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

    private static String escape(String text) {
        boolean quoted = text.isEmpty() || text.charAt(0) <= ' ' || text.charAt(text.length() - 1) <= ' ';
        for (int i = 0; i < text.length() && !quoted; i++) {
            char c = text.charAt(i);
            quoted = c == ',' || c == '"' || c == '\n' || c == '\r';
        }
        return quoted ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    @Override
    public void finish() throws IOException {
        out.close();
    }
}
