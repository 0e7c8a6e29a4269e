package io.tickyard.storage.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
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
    public void write(Batch rows, int from, int to) throws IOException {
        BatchColumn symbols = rows.column("symbol");
        BatchColumn times = rows.column("time");
        List<BatchColumn> prices = PRICES.stream().map(rows::column).toList();
        for (int row = from; row < to; row++) {
            out.write(CsvText.escape(symbols.text(row)));
            out.append(',').write(moments.format(Instant.EPOCH.plus(times.number(row), ChronoUnit.MICROS)));
            for (BatchColumn price : prices) {
                BigDecimal value = new BigDecimal(ColumnText.plain(price.real(row)));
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
