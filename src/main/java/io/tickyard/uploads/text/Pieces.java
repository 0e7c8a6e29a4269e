package io.tickyard.uploads.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import com.google.common.collect.AbstractIterator;
import io.tickyard.engine.SparkEngine;
import io.tickyard.storage.columns.ByteWords;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import io.tickyard.uploads.rows.Upload;
import io.tickyard.uploads.syntax.PlainStretches;
import io.tickyard.uploads.syntax.RawRecord;
import io.tickyard.uploads.syntax.RecordBytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.apache.iceberg.io.SeekableInputStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A text file's records with their line numbers, in pieces of a few megabytes. Only a reader that starts at the top can
 * unpack a file, decode it, and tell a line end from one within quotes. That is done once, and Spark's tasks then parse
 * the pieces side by side. A piece is a compressed file of records, or a plain stretch of the upload itself.
 */
final class Pieces {
    private static final int BYTES_A_PIECE = 2 << 20;
    private static final int ROOM_FOR_A_RECORD = 3 * RawRecord.LONGEST + 1024;
    private static final int FASTEST = 1;

    private final Folder folder;
    private final ByteBuffer piece = ByteBuffer.allocate(BYTES_A_PIECE + ROOM_FOR_A_RECORD);
    private final List<Piece> pieces = new ArrayList<>();

    /** @param stretch null if it is the file of this number */
    record Piece(int number, PlainStretches.@Nullable PlainStretch stretch) implements Serializable {}

    Pieces(Folder folder) {
        this.folder = folder;
    }

    void add(long line, RawRecord record) throws IOException {
        piece.putLong(line);
        put(record.text());
        put(record.flaw() == null ? "" : record.flaw());
        if (piece.position() >= BYTES_A_PIECE) {
            flush();
        }
    }

    void add(PlainStretches.PlainStretch stretch) throws IOException {
        if (piece.position() > 0) {
            flush();
        }
        pieces.add(new Piece(pieces.size(), stretch));
    }

    /** There is at least one. */
    List<Piece> finish() throws IOException {
        flush();
        return pieces;
    }

    private void put(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        piece.putInt(bytes.length).put(bytes);
    }

    private void flush() throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
        }
        try (NewFile file = folder.create(name(pieces.size()))) {
            file.write(Zstd.compress(Arrays.copyOf(piece.array(), piece.position()), FASTEST));
            file.commit();
        }
        pieces.add(new Piece(pieces.size(), null));
        piece.clear();
    }

    /** The records in order, in one partition for each core: more would only take more memory at once. */
    static JavaRDD<RecordBytes> read(SparkEngine spark, Folder folder, List<Piece> pieces) {
        return JavaSparkContext.fromSparkContext(spark.session().sparkContext())
                .parallelize(pieces, Math.min(pieces.size(), spark.cores()))
                .flatMap(piece -> piece.stretch == null ? records(folder, piece.number) : lines(folder, piece.stretch));
    }

    private static Iterator<RecordBytes> records(Folder folder, int number) throws IOException {
        ByteBuffer piece;
        try (InputStream in = folder.read(name(number))) {
            byte[] packed = in.readAllBytes();
            int length = (int) Zstd.getFrameContentSize(packed);
            piece = ByteBuffer.wrap(Arrays.copyOf(Zstd.decompress(packed, length), length + Long.BYTES), 0, length);
        }
        return new AbstractIterator<>() {
            @Override
            protected @Nullable RecordBytes computeNext() {
                if (!piece.hasRemaining()) {
                    return endOfData();
                }
                long line = piece.getLong();
                int length = piece.getInt();
                int from = piece.position();
                byte[] flaw = new byte[piece.position(from + length).getInt()];
                piece.get(flaw);
                int start = piece.arrayOffset() + from;
                return new RecordBytes(
                        line, piece.array(), start, start + length, flaw.length == 0 ? null : new String(flaw, UTF_8));
            }
        };
    }

    private static Iterator<RecordBytes> lines(Folder folder, PlainStretches.PlainStretch stretch) throws IOException {
        byte[] bytes = new byte[stretch.length() + 2 * Long.BYTES];
        try (SeekableInputStream in = folder.read(Upload.CONTENT)) {
            in.seek(stretch.offset());
            IOUtils.readFully(in, bytes, 0, stretch.length());
        }
        return new Iterator<>() {
            private long line = stretch.firstLine();
            private int next;

            @Override
            public boolean hasNext() {
                return next < stretch.length();
            }

            @Override
            public RecordBytes next() {
                int from = next;
                int at = from;
                long newlines = ByteWords.equal(ByteWords.get(bytes, at), '\n');
                while (newlines == 0) {
                    at += Long.BYTES;
                    newlines = ByteWords.equal(ByteWords.get(bytes, at), '\n');
                }
                int end = at + ByteWords.place(newlines);
                next = end + 1;
                return new RecordBytes(line++, bytes, from, bytes[end - 1] == '\r' ? end - 1 : end, null);
            }
        };
    }

    private static String name(int number) {
        return "piece-" + number;
    }
}
