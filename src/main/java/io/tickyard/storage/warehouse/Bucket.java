package io.tickyard.results;

import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.iceberg.io.DelegateFileIO;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Object;

/** A warehouse in S3. Its files are named {@code s3://bucket/key}. */
public final class Bucket implements Storage {
    private static final long serialVersionUID = 1;

    private final String name;
    private final S3Settings settings;

    Bucket(String name, S3Settings settings) {
        this.name = name;
        this.settings = settings;
    }

    /** The same storage for Iceberg. It is shared, so it must not be closed. */
    public DelegateFileIO io() {
        return S3Clients.of(settings);
    }

    /** Fails, with the server's reason, unless the folder can be listed. */
    void check(String folder) {
        try {
            client().listObjectsV2(
                            list -> list.bucket(name).prefix(key(folder + "/")).maxKeys(1));
        } catch (SdkException e) {
            throw TickyardException.from(e);
        }
    }

    @Override
    public Draft create(String file) throws IOException {
        return new S3Upload(client(), name, key(file));
    }

    @Override
    public boolean has(String file) throws IOException {
        return call(() -> io().newInputFile(file).exists());
    }

    @Override
    public SeekableByteChannel open(String file) throws IOException {
        long size = call(() -> client().headObject(head -> head.bucket(name).key(key(file))))
                .contentLength();
        return new S3Download(io().newInputFile(file, size).newStream(), size);
    }

    @Override
    public List<Folder.Entry> list(String folder) throws IOException {
        String prefix = key(folder + "/");
        // S3 keeps no time for a folder, so this lists all below it and takes that of its latest file.
        Map<String, Folder.Entry> entries = new HashMap<>();
        for (S3Object file : call(
                () -> client().listObjectsV2Paginator(list -> list.bucket(name).prefix(prefix)).stream()
                        .map(ListObjectsV2Response::contents)
                        .flatMap(List::stream)
                        .toList())) {
            String child = file.key().substring(prefix.length()).split("/", 2)[0];
            entries.merge(
                    child,
                    new Folder.Entry(child, file.size(), file.lastModified()),
                    (one, other) -> one.modified().isAfter(other.modified()) ? one : other);
        }
        return List.copyOf(entries.values());
    }

    @Override
    public void delete(String folder) throws IOException {
        call(() -> {
            io().deletePrefix(folder + "/");
            return folder;
        });
    }

    private S3Client client() {
        return S3Clients.of(settings).client();
    }

    private String key(String location) {
        return location.substring(("s3://" + name + "/").length());
    }

    /** Callers expect of S3 what they expect of a disk: an {@link IOException}. */
    static <T> T call(Supplier<T> request) throws IOException {
        try {
            return request.get();
        } catch (NoSuchKeyException e) {
            throw new NoSuchFileException(e.getMessage());
        } catch (SdkException e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
