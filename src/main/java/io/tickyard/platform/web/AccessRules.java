package io.tickyard.platform.web;

import io.tickyard.errors.TickyardException;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.springframework.boot.autoconfigure.web.ServerProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Who may call the service. It refuses to start open to the network by accident. */
@Component
final class AccessRules {
    private static final String ALLOW_OPEN = "tickyard.allow-unauthenticated";

    private final List<byte[]> keyDigests;
    private final boolean open;

    AccessRules(Environment settings, ServerProperties server) {
        this.keyDigests =
                Binder.get(settings).bind("tickyard.api-keys", Bindable.listOf(String.class)).orElse(List.of()).stream()
                        .filter(key -> !key.isBlank())
                        .map(key -> DigestUtils.sha256(key.strip()))
                        .toList();
        this.open = settings.getProperty(ALLOW_OPEN, Boolean.class, false);
        InetAddress address = server.getAddress();
        if (!needsKey() && !open && (address == null || !address.isLoopbackAddress())) {
            throw TickyardException.invalid("server.address is not a loopback address, and tickyard.api-keys is"
                    + " empty: anyone on the network could spend your Alpaca account. Set tickyard.api-keys, or set "
                    + ALLOW_OPEN + "=true if something else guards the service.");
        }
    }

    boolean needsKey() {
        return !keyDigests.isEmpty();
    }

    /** Whether callers may know the service by any name, not just as localhost. */
    boolean acceptsAnyHost() {
        return open || needsKey();
    }

    /** Digests have one length, and all are compared, so the time taken tells nothing about any key. */
    boolean accepts(String key) {
        byte[] digest = DigestUtils.sha256(key);
        boolean known = false;
        for (byte[] keyDigest : keyDigests) {
            known |= MessageDigest.isEqual(keyDigest, digest);
        }
        return known;
    }
}
