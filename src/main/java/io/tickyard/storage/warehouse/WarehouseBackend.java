package io.tickyard.storage.warehouse;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.DelegateFileIO;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;

/**
 * A disk or a bucket. Tables and folders both reach it through Iceberg's {@link #io}; this adds what folders need and
 * that lacks, which is a file that appears whole or not at all, and a listing of one level.
 */
sealed interface WarehouseBackend extends Serializable permits Disk, Bucket {
    /** Bytes on their way to a name. Closed without a commit, they leave no trace. */
    interface Draft extends Closeable {
        OutputStream out();

        /** Gives the bytes their name, in one durable step. */
        void commit() throws IOException;
    }

    DelegateFileIO io();

    Draft create(String file) throws IOException;

    /** What lies directly in a folder, in any order. */
    List<Folder.Entry> list(String folder) throws IOException;

    /** The one name of a folder that may have several, as through a link. */
    String realLocation(String folder) throws IOException;

    /** Whatever the storage, a failure is an {@link IOException}, and a missing file a {@link NoSuchFileException}. */
    static <T> T call(Supplier<T> request) throws IOException {
        try {
            return request.get();
        } catch (NoSuchKeyException | NotFoundException e) {
            throw new NoSuchFileException(e.getMessage());
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (SdkException e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
