package io.tickyard.soak;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.ExpectedRecord;
import io.tickyard.testing.Api;
import io.tickyard.testing.TableApi;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;

/** A bar without its ticker.  */
record Bar(long micros, double open, double high, double low, double close, long volume, long trades, double vwap) {
    static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    record Row(String ticker, Bar bar) {}

    static Bar of(ExpectedRecord record) {
        JsonNode bar = Api.parse(record.json());
        return new Bar(
                record.time().toEpochMilli() * 1000,
                bar.get("o").doubleValue(),
                bar.get("h").doubleValue(),
                bar.get("l").doubleValue(),
                bar.get("c").doubleValue(),
                bar.get("v").longValue(),
                bar.get("n").longValue(),
                bar.get("vw").doubleValue());
    }

    /** All of a table, as its users read it. */
    static List<Row> read(TableApi table) throws IOException {
        byte[] bytes = table.read("format=arrow").expect(200).bytes();
        List<Row> rows = new ArrayList<>();
        try (BufferAllocator allocator = new RootAllocator();
                ArrowReader reader = new ArrowStreamReader(new ByteArrayInputStream(bytes), allocator)) {
            while (reader.loadNextBatch()) {
                add(reader.getVectorSchemaRoot(), rows);
            }
        }
        return rows;
    }

    private static void add(VectorSchemaRoot batch, List<Row> rows) {
        VarCharVector symbol = (VarCharVector) batch.getVector("symbol");
        TimeStampVector time = (TimeStampVector) batch.getVector("time");
        Float8Vector[] prices = Stream.of("open", "high", "low", "close", "vwap")
                .map(batch::getVector)
                .toArray(Float8Vector[]::new);
        BigIntVector volume = (BigIntVector) batch.getVector("volume");
        BigIntVector trades = (BigIntVector) batch.getVector("trade_count");
        for (int i = 0; i < batch.getRowCount(); i++) {
            rows.add(new Row(
                    new String(symbol.get(i), StandardCharsets.UTF_8),
                    new Bar(
                            time.get(i),
                            prices[0].get(i),
                            prices[1].get(i),
                            prices[2].get(i),
                            prices[3].get(i),
                            volume.get(i),
                            trades.get(i),
                            prices[4].get(i))));
        }
    }

    LocalDate day() {
        return LocalDate.ofInstant(Instant.ofEpochMilli(micros / 1000), NEW_YORK);
    }
}
