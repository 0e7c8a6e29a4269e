package io.tickyard.storage.warehouse;

import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.io.DelegateFileIO;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Object;

/** A warehouse in S3. Its files are named {@code s3://bucket/key}. */
public final class Bucket implements WarehouseBackend {
    private static final long serialVersionUID = 1;

    private final String name;
    private final S3Settings settings;

    Bucket(String name, S3Settings settings) {
        this.name = name;
        this.settings = settings;
    }

    /** It is shared, so it must not be closed. */
    @Override
    public DelegateFileIO io() {
        return S3Clients.of(settings);
    }

    /** Another bucket on the same server. */
    Bucket named(String other) {
        return new Bucket(other, settings);
    }

    /** Fails, with the server's reason, unless the folder can be listed. */
    public void check(String folder, Duration patience) {
        try {
            client().listObjectsV2(list -> list.bucket(name)
                    .prefix(key(folder + "/"))
                    .maxKeys(1)
                    .overrideConfiguration(call -> call.apiCallTimeout(patience)));
        } catch (SdkException e) {
            throw TickyardException.from(e);
        }
    }

    @Override
    public Draft create(String file) throws IOException {
        return new S3Upload(client(), name, key(file));
    }

    @Override
    public List<Folder.Entry> list(String folder) throws IOException {
        String prefix = key(folder + "/");
        // S3 keeps no time for a folder, so this lists all below it and takes that of its latest file.
        Map<String, Folder.Entry> entries = new HashMap<>();
        for (S3Object file : WarehouseBackend.call(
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
    public String realLocation(String folder) {
        return folder;
    }

    private S3Client client() {
        return S3Clients.of(settings).client();
    }

    private String key(String location) {
        return location.substring(("s3://" + name + "/").length());
    }
}
