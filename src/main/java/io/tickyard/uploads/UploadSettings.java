package io.tickyard.uploads;

import io.tickyard.errors.TickyardException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The {@code tickyard.uploads} settings.
 *
 * @param maxSize of a file as it is sent
 * @param maxUnpackedSize of what a compressed file holds
 */
@ConfigurationProperties("tickyard.uploads")
record UploadSettings(
        @DefaultValue("8GB") DataSize maxSize,
        @DefaultValue("100GB") DataSize maxUnpackedSize) {
    UploadSettings {
        if (maxSize.toMegabytes() < 1 || maxUnpackedSize.toMegabytes() < 1) {
            throw TickyardException.invalid("tickyard.uploads: max-size and max-unpacked-size must be 1MB or more.");
        }
    }
}
