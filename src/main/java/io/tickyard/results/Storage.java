package io.tickyard.results;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.channels.SeekableByteChannel;
import java.util.List;

/** What keeps the files of a {@link Folder}. A file that does not exist is a {@link NoSuchFileException}. */
sealed interface Storage extends Serializable permits Disk, Bucket {
    /** Bytes on their way to a name. Closed without a commit, they leave no trace. */
    interface Draft extends Closeable {
        OutputStream out();

        /** Gives the bytes their name, in one durable step. */
        void commit() throws IOException;
    }

    Draft create(String file) throws IOException;

    boolean has(String file) throws IOException;

    SeekableByteChannel open(String file) throws IOException;

    /** What lies directly in a folder, in any order. */
    List<Folder.Entry> list(String folder) throws IOException;

    void delete(String folder) throws IOException;
}
