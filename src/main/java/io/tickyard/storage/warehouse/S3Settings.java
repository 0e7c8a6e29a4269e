package io.tickyard.storage.warehouse;

import io.tickyard.errors.TickyardException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code tickyard.s3} settings. A blank one is not set.
 *
 * @param endpoint of a server other than Amazon's, such as MinIO
 * @param accessKeyId without it, the AWS default chain finds the credentials
 * @param pathStyleAccess by default, whenever there is an endpoint
 */
@ConfigurationProperties("tickyard.s3")
record S3Settings(
        @DefaultValue("") String endpoint,
        @DefaultValue("") String region,
        @DefaultValue("") String accessKeyId,
        @DefaultValue("") String secretAccessKey,
        @Nullable Boolean pathStyleAccess)
        implements Serializable {

    S3Settings {
        endpoint = endpoint.strip().replaceFirst("/+$", "");
        region = region.strip();
        accessKeyId = accessKeyId.strip();
        secretAccessKey = secretAccessKey.strip();
    }

    /** Not in the constructor, where Spring would report a failure with the values that it was binding. */
    void check() {
        if (!endpoint.isEmpty() && !endpoint.matches("https?://[\\w.:\\[\\]-]+(/[\\w./-]*)?")) {
            throw TickyardException.invalid(
                    "tickyard.s3.endpoint: use a URL with no keys in it, such as http://localhost:9000.");
        }
        if (accessKeyId.isEmpty() != secretAccessKey.isEmpty()) {
            throw TickyardException.invalid("tickyard.s3: set both access-key-id and secret-access-key, or neither.");
        }
    }

    @Override
    public String toString() {
        return endpoint.isEmpty() ? "Amazon S3" : endpoint;
    }
}
