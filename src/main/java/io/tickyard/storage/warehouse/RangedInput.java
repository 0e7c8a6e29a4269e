package io.tickyard.storage.warehouse;

import java.io.IOException;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.RangeReadable;
import org.apache.iceberg.io.SeekableInputStream;

/**
 * Reads a file in S3 a block at a time. Iceberg's own stream keeps its connection between reads, and a merge has more files
 * open than there are connections.
 */
public final class RangedInput extends SeekableInputStream {
    public static final int BYTES_A_BLOCK = 2 << 20;

    private final RangeReadable file;
    private final long length;
    private byte[] block = {};
    private long blockStart;
    private long position;

    private RangedInput(RangeReadable file, long length) {
        this.file = file;
        this.length = length;
    }

    /** A file on a disk gives its own stream. */
    public static SeekableInputStream open(InputFile file) {
        SeekableInputStream in = file.newStream();
        return in instanceof RangeReadable ranges ? new RangedInput(ranges, file.getLength()) : in;
    }

    @Override
    public long getPos() {
        return position;
    }

    @Override
    public void seek(long place) {
        position = place;
    }

    @Override
    public int read() throws IOException {
        return fetch() ? Byte.toUnsignedInt(block[(int) (position++ - blockStart)]) : -1;
    }

    @Override
    public int read(byte[] into, int at, int most) throws IOException {
        if (!fetch()) {
            return -1;
        }
        int count = (int) Math.min(most, blockStart + block.length - position);
        System.arraycopy(block, (int) (position - blockStart), into, at, count);
        position += count;
        return count;
    }

    /** The last block is a whole one too, so that it holds a footer, or all of a small file. */
    private boolean fetch() throws IOException {
        if (position < length && (position < blockStart || position >= blockStart + block.length)) {
            byte[] next = new byte[(int) Math.min(BYTES_A_BLOCK, length)];
            long start = Math.min(position, length - next.length);
            file.readFully(start, next);
            block = next;
            blockStart = start;
        }
        return position < length;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
