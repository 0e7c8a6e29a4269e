package io.tickyard.platform.web;

import org.apache.catalina.connector.Connector;
import org.springframework.boot.web.embedded.tomcat.TomcatConnectorCustomizer;
import org.springframework.stereotype.Component;

/** Tomcat writes to a socket 8 KB at a time, which for a large download costs more than decoding its rows. */
@Component
final class SocketBuffers implements TomcatConnectorCustomizer {
    @Override
    public void customize(Connector connector) {
        connector.setProperty("socket.appWriteBufSize", String.valueOf(64 << 10));
    }
}
