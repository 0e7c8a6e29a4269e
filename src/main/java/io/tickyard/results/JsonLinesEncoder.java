package io.tickyard.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;

/** Writes one JSON object a line, with every column present. */
final class JsonLinesEncoder implements Encoder {
    private static final JsonFactory JSON =
            new JsonFactoryBuilder().rootValueSeparator("").build();

    private final JsonGenerator json;

    JsonLinesEncoder(OutputStream out) throws IOException {
        this.json = JSON.createGenerator(out);
    }

    static void writeRow(JsonGenerator json, List<Cells> columns, int row) throws IOException {
        json.writeStartObject();
        for (Cells column : columns) {
            json.writeFieldName(column.vector().getName());
            if (column.vector().isNull(row)) {
                json.writeNull();
                continue;
            }
            String text = column.text().apply(row);
            // JSON has no number for these.
            if (column.bare() && !text.equals("NaN") && !text.endsWith("Infinity")) {
                json.writeRawValue(text);
            } else {
                json.writeString(text);
            }
        }
        json.writeEndObject();
    }

    @Override
    public void write(VectorSchemaRoot rows) throws IOException {
        List<Cells> columns = Cells.of(rows);
        for (int row = 0; row < rows.getRowCount(); row++) {
            writeRow(json, columns, row);
            json.writeRaw('\n');
        }
    }

    @Override
    public void finish() throws IOException {
        json.close();
    }
}
