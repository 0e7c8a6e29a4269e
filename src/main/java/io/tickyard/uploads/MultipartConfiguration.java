package io.tickyard.uploads;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.store.DataDirectory;
import io.tickyard.platform.web.JsonBodies;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.multipart.MultipartResolver;
import org.springframework.web.multipart.support.StandardServletMultipartResolver;

/** Spools forms to the data directory as they arrive, so that no upload is ever held in memory. */
@Configuration(proxyBeanMethods = false)
class MultipartConfiguration {
    private static final long ROOM_FOR_OTHER_PARTS = 3L * JsonBodies.LARGEST;

    @Bean
    MultipartConfigElement multipartConfig(UploadSettings settings, DataDirectory data) {
        long most = settings.maxSize().toBytes();
        return new MultipartConfigElement(data.scratch("uploads").toString(), most, most + ROOM_FOR_OTHER_PARTS, 0);
    }

    @Bean
    MultipartResolver multipartResolver(UploadSettings settings) {
        return new StandardServletMultipartResolver() {
            @Override
            public MultipartHttpServletRequest resolveMultipart(HttpServletRequest request) {
                try {
                    return super.resolveMultipart(request);
                } catch (MultipartException e) {
                    throw explain(e, settings);
                }
            }
        };
    }

    private static TickyardException explain(MultipartException failure, UploadSettings settings) {
        if (failure instanceof MaxUploadSizeExceededException) {
            return new TickyardException(
                    ErrorCode.BODY_TOO_LARGE,
                    "The form is over a limit: " + settings.maxSize().toMegabytes()
                            + " MB for a file (tickyard.uploads.max-size), 2 MB for parts without a file name. Compress"
                            + " the file, or send it in parts.");
        }
        TickyardException coded = TickyardException.from(failure);
        return coded.code() == ErrorCode.STORAGE_FULL
                ? coded
                : TickyardException.invalid("The form is cut short or not valid multipart/form-data. With curl, use"
                        + " -F file=@NAME and set no Content-Type.");
    }
}
