package io.tickyard.uploads.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.storage.columns.ByteWords;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file less those long stretches in which each line is plainly one record, and which therefore need neither
 * decoding nor framing. A stretch is left out only between two more like it. So no quote can be open across it, and the
 * first and last records are always passed on.
 */
public final class PlainStretches extends InputStream {
    /** Twice the longest record, so that a quote which is open for a whole block has been given up. */
    private static final int BYTES_A_BLOCK = 2 * RawRecord.LONGEST + 2;

    private final InputStream file;
    private final int delimiter;
    private final byte[] header;
    private final BooleanSupplier mayLeaveOut;
    private final Deque<Omission> omissions = new ArrayDeque<>();

    /** By a line that was passed on, how many were left out before the next. */
    private final NavigableMap<Long, Long> leftOutBefore = new TreeMap<>(Map.of(0L, 0L));

    private Block current = new Block();
    private Block next = new Block();
    private boolean started;
    private int served;
    private long linesPassedOn;
    private long linesLeftOut;

    /** Whole lines of the file. */
    public record PlainStretch(long offset, int length, long firstLine) implements Serializable {}

    private record Omission(PlainStretch stretch, long afterLinePassedOn) {}

    /** @param mayLeaveOut false while the records that are passed on must be all of them */
    public PlainStretches(InputStream file, Csv csv, BooleanSupplier mayLeaveOut) {
        this.file = file;
        this.delimiter = csv.delimiter();
        this.header = csv.headerText().getBytes(UTF_8);
        this.mayLeaveOut = mayLeaveOut;
    }

    /** Takes the next stretch that was left out before this line of what was passed on, if there is one. */
    public @Nullable PlainStretch takeBefore(long line) {
        if (omissions.isEmpty() || omissions.getFirst().afterLinePassedOn >= line) {
            return null;
        }
        return omissions.removeFirst().stretch;
    }

    /** The number in the file of a line that was passed on. */
    public long lineInFile(long line) {
        return line + Objects.requireNonNull(leftOutBefore.lowerEntry(line)).getValue();
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int at, int length) throws IOException {
        if (served == current.end) {
            advance();
        }
        int count = Math.min(length, current.end - served);
        System.arraycopy(current.bytes, served, into, at, count);
        served += count;
        return current.end == 0 ? -1 : count;
    }

    private void advance() throws IOException {
        if (!started) {
            started = true;
            next.fillAfter(current);
        }
        boolean afterPlain = current.plain;
        linesPassedOn += current.lines;
        step();
        while (afterPlain && current.plain && next.plain && mayLeaveOut.getAsBoolean()) {
            PlainStretch stretch = new PlainStretch(current.offset, current.end, linesPassedOn + linesLeftOut + 1);
            omissions.add(new Omission(stretch, linesPassedOn));
            linesLeftOut += current.lines;
            leftOutBefore.put(linesPassedOn, linesLeftOut);
            step();
        }
        served = 0;
    }

    private void step() throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
        }
        Block spent = current;
        current = next;
        next = spent;
        next.fillAfter(current);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    /** Some lines, and after {@link #end} the start of the next. */
    private final class Block {
        private final byte[] bytes = new byte[BYTES_A_BLOCK + Long.BYTES];
        private long offset;
        private int filled;
        private int end;
        private int lines;
        private boolean plain;

        void fillAfter(Block earlier) throws IOException {
            int carried = earlier.filled - earlier.end;
            System.arraycopy(earlier.bytes, earlier.end, bytes, 0, carried);
            offset = earlier.offset + earlier.end;
            filled = carried + file.readNBytes(bytes, carried, BYTES_A_BLOCK - carried);
            end = filled;
            while (end > 0 && bytes[end - 1] != '\n') {
                end--;
            }
            plain = end > RawRecord.LONGEST && holdsOnlyRecords();
            if (!plain) {
                end = end == 0 ? filled : end;
                countLines(earlier.end > 0 && earlier.bytes[earlier.end - 1] == '\r');
            }
        }

        /** As {@link Lines} does. */
        private void countLines(boolean afterReturn) {
            lines = 0;
            for (int at = 0; at < end; at++) {
                boolean counted = at == 0 ? afterReturn : bytes[at - 1] == '\r';
                lines += bytes[at] == '\r' || (bytes[at] == '\n' && !counted) ? 1 : 0;
            }
        }

        private boolean holdsOnlyRecords() {
            int count = 0;
            int start = 0;
            for (int at = 0; at < end; at += Long.BYTES) {
                long word = ByteWords.get(bytes, at);
                long odd = (word | ByteWords.below(word, ' ') | ByteWords.equal(word, '"')) & ByteWords.first(end - at);
                for (; odd != 0; odd &= odd - 1) {
                    int place = at + ByteWords.place(odd);
                    if (bytes[place] == '\n' && isRecord(start, place)) {
                        start = place + 1;
                        count++;
                    } else if (bytes[place] != '\t' && (bytes[place] != '\r' || bytes[place + 1] != '\n')) {
                        return false;
                    }
                }
            }
            lines = count;
            return true;
        }

        /** Not if it can be blank, an empty row, a code fence or a repeat of the header. */
        private boolean isRecord(int from, int newline) {
            if (bytes[from] <= ' ' || bytes[from] == delimiter || bytes[from] == '`') {
                return false;
            }
            int to = bytes[newline - 1] == '\r' ? newline - 1 : newline;
            return to - from <= RawRecord.LONGEST && !Arrays.equals(bytes, from, to, header, 0, header.length);
        }
    }
}
