package io.tickyard.results;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import org.apache.iceberg.io.SeekableInputStream;

/** A file in S3 as a channel. Iceberg's stream beneath it asks for ranges, and resumes a broken read. */
final class S3Download implements SeekableByteChannel {
    private final SeekableInputStream in;
    private final long size;
    private final byte[] buffer = new byte[64 * 1024];
    private boolean open = true;

    S3Download(SeekableInputStream in, long size) {
        this.in = in;
        this.size = size;
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        if (in.getPos() >= size) {
            return -1;
        }
        int read = in.read(buffer, 0, Math.min(buffer.length, target.remaining()));
        if (read < 0) {
            throw new IOException("S3 ended a file of " + size + " bytes early");
        }
        target.put(buffer, 0, read);
        return read;
    }

    @Override
    public long position() throws IOException {
        return in.getPos();
    }

    @Override
    public SeekableByteChannel position(long position) throws IOException {
        in.seek(position);
        return this;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int write(ByteBuffer source) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long length) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() throws IOException {
        open = false;
        in.close();
    }
}
