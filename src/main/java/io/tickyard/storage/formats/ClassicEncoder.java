package io.tickyard.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VectorSchemaRoot;

/** Writes bars as the classic candle file: wall-clock times as digits, and prices with a fixed number of decimals. */
final class ClassicEncoder implements Encoder {
    private static final String HEADER = "#SYMBOL,MOMENT,OPEN,HIGH,LOW,CLOSE\n";
    private static final List<String> PRICES = List.of("open", "high", "low", "close");

    private final Writer out;
    private final DateTimeFormatter moments;
    private final int decimals;

    ClassicEncoder(OutputStream out, Encoding.Classic form, boolean header) throws IOException {
        this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        this.moments =
                DateTimeFormatter.ofPattern("uuuuMMddHHmmssSSS", Locale.ROOT).withZone(ZoneId.of(form.zone()));
        this.decimals = form.decimals();
        if (header) {
            this.out.write(HEADER);
        }
    }

    @Override
    public void write(VectorSchemaRoot rows) throws IOException {
        TimeStampVector times = (TimeStampVector) rows.getVector("time");
        List<Float8Vector> prices =
                PRICES.stream().map(name -> (Float8Vector) rows.getVector(name)).toList();
        for (int row = 0; row < rows.getRowCount(); row++) {
            out.write(CsvEncoder.escape(rows.getVector("symbol").getObject(row).toString()));
            out.append(',').write(moments.format(Instant.EPOCH.plus(times.get(row), ChronoUnit.MICROS)));
            for (Float8Vector price : prices) {
                BigDecimal value = new BigDecimal(Cells.plain(price.get(row)));
                out.append(',')
                        .write(value.setScale(decimals, RoundingMode.HALF_UP).toPlainString());
            }
            out.write('\n');
        }
    }

    @Override
    public void finish() throws IOException {
        out.close();
    }
}
