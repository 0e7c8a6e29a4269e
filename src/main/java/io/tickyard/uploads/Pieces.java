package io.tickyard.uploads;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import com.google.common.collect.AbstractIterator;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import io.tickyard.uploads.text.RawRecord;
import io.tickyard.uploads.text.Syntax;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A text file's records with their line numbers, in compressed pieces of a few megabytes. Only a reader that starts at
 * the top can unpack a file, decode it, and tell a line end from one within quotes. That is done once, and Spark's
 * tasks then parse the pieces side by side.
 */
final class Pieces implements Syntax.Sink {
    private static final int BYTES_A_PIECE = 2 << 20;
    private static final int ROOM_FOR_A_RECORD = 3 * RawRecord.LONGEST + 1024;
    private static final int FASTEST = 1;

    private final Folder folder;
    private final ByteBuffer piece = ByteBuffer.allocate(BYTES_A_PIECE + ROOM_FOR_A_RECORD);
    private int count;

    Pieces(Folder folder) {
        this.folder = folder;
    }

    @Override
    public void accept(RawRecord record) throws IOException {
        piece.putLong(record.line());
        put(record.text());
        put(record.flaw() == null ? "" : record.flaw());
        if (piece.position() >= BYTES_A_PIECE) {
            flush();
        }
    }

    /** Returns the number of pieces, which is at least one. */
    int finish() throws IOException {
        flush();
        return count;
    }

    private void put(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        piece.putInt(bytes.length).put(bytes);
    }

    private void flush() throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
        }
        try (NewFile file = folder.create(name(count++))) {
            file.write(Zstd.compress(Arrays.copyOf(piece.array(), piece.position()), FASTEST));
            file.commit();
        }
        piece.clear();
    }

    /** The records in order, in one partition for each core: more would only take more memory at once. */
    static JavaRDD<RawRecord> read(SparkEngine spark, Folder folder, int pieces) {
        return JavaSparkContext.fromSparkContext(spark.session().sparkContext())
                .parallelize(IntStream.range(0, pieces).boxed().toList(), Math.min(pieces, spark.cores()))
                .flatMap(index -> records(folder, index));
    }

    private static Iterator<RawRecord> records(Folder folder, int index) throws IOException {
        ByteBuffer piece;
        try (InputStream in = folder.read(name(index))) {
            byte[] packed = in.readAllBytes();
            piece = ByteBuffer.wrap(Zstd.decompress(packed, (int) Zstd.getFrameContentSize(packed)));
        }
        return new AbstractIterator<>() {
            @Override
            protected @Nullable RawRecord computeNext() {
                if (!piece.hasRemaining()) {
                    return endOfData();
                }
                long line = piece.getLong();
                String text = take(piece);
                String flaw = take(piece);
                return new RawRecord(line, text, flaw.isEmpty() ? null : flaw);
            }
        };
    }

    private static String take(ByteBuffer piece) {
        int length = piece.getInt();
        int from = piece.position();
        piece.position(from + length);
        return length == 0 ? "" : new String(piece.array(), piece.arrayOffset() + from, length, UTF_8);
    }

    private static String name(int index) {
        return "piece-" + index;
    }
}
