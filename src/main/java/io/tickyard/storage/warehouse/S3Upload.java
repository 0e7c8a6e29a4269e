package io.tickyard.storage.warehouse;

import io.tickyard.platform.TemporaryFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.input.BoundedInputStream;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompletedPart;

/** Gathers a file on the local disk and sends it on commit, so that S3 never shows a part of it. */
final class S3Upload implements WarehouseBackend.Draft {
    private static final long BYTES_A_PART = 32 << 20;

    private final S3Client s3;
    private final String bucket;
    private final String key;
    private final FileChannel spool;

    S3Upload(S3Client s3, String bucket, String key) throws IOException {
        this.s3 = s3;
        this.bucket = bucket;
        this.key = key;
        this.spool = TemporaryFiles.open(".upload");
    }

    @Override
    public OutputStream out() {
        return Channels.newOutputStream(spool);
    }

    @Override
    public void commit() throws IOException {
        long size = spool.size();
        WarehouseBackend.call(() -> size <= BYTES_A_PART
                ? s3.putObject(put -> put.bucket(bucket).key(key), bytes(0, size))
                : sendInParts(size));
    }

    private Object sendInParts(long size) {
        String upload =
                s3.createMultipartUpload(start -> start.bucket(bucket).key(key)).uploadId();
        try {
            List<CompletedPart> parts = new ArrayList<>();
            for (long from = 0; from < size; from += BYTES_A_PART) {
                int number = parts.size() + 1;
                String tag = s3.uploadPart(
                                part -> part.bucket(bucket)
                                        .key(key)
                                        .uploadId(upload)
                                        .partNumber(number),
                                bytes(from, Math.min(BYTES_A_PART, size - from)))
                        .eTag();
                parts.add(CompletedPart.builder().partNumber(number).eTag(tag).build());
            }
            return s3.completeMultipartUpload(
                    end -> end.bucket(bucket).key(key).uploadId(upload).multipartUpload(all -> all.parts(parts)));
        } catch (RuntimeException e) {
            try {
                s3.abortMultipartUpload(abort -> abort.bucket(bucket).key(key).uploadId(upload));
            } catch (RuntimeException also) {
                e.addSuppressed(also);
            }
            throw e;
        }
    }

    /** The SDK asks for the bytes anew at each try. */
    private RequestBody bytes(long from, long length) {
        return RequestBody.fromContentProvider(
                () -> {
                    try {
                        return BoundedInputStream.builder()
                                .setInputStream(Channels.newInputStream(spool.position(from)))
                                .setMaxCount(length)
                                .setPropagateClose(false)
                                .get();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                length,
                "application/octet-stream");
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
