package io.tickyard.platform.web;

import java.net.InetAddress;
import java.net.URI;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.web.ServerProperties;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Says where the service can be reached. */
@Component
public final class Greeting {
    private static final Logger LOG = LoggerFactory.getLogger(Greeting.class);

    private final Environment environment;
    private final ServerProperties server;

    Greeting(Environment environment, ServerProperties server) {
        this.environment = environment;
        this.server = server;
    }

    /** The service's address as seen from this machine. Known once it has started. */
    public URI url() {
        InetAddress address = server.getAddress();
        String host = address == null || address.isAnyLocalAddress() ? "127.0.0.1" : address.getHostAddress();
        return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + environment.getProperty("local.server.port"));
    }

    @EventListener(ApplicationStartedEvent.class)
    void greet() {
        LOG.info("Listening on {}; the console is there, and the API at {}/swagger-ui.html", url(), url());
    }
}
