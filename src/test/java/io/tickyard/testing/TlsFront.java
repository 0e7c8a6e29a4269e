package io.tickyard.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** Puts TLS, with a certificate made on the spot, before a server on loopback. The real Alpaca speaks nothing else. */
public final class TlsFront implements AutoCloseable {
    private static final String PASSWORD = "for-tests";

    private final Path keys = Scratch.folder("tls").resolve("keys.p12");
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ServerSocket listener;

    public TlsFront(URI server) throws IOException, GeneralSecurityException {
        Command.run(List.of(
                Path.of(ServiceProcess.JAVA).resolveSibling("keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=localhost",
                "-ext",
                "san=dns:localhost",
                "-keystore",
                keys.toString(),
                "-storepass",
                PASSWORD));
        KeyManagerFactory identity = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        identity.init(KeyStore.getInstance(keys.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(identity.getKeyManagers(), null, null);
        listener = tls.getServerSocketFactory().createServerSocket(0, 128, InetAddress.getLoopbackAddress());
        var unused = threads.submit(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket plain = new Socket(server.getHost(), server.getPort());
                relay(client, plain);
                relay(plain, client);
            }
        });
    }

    public URI url() {
        return URI.create("https://localhost:" + listener.getLocalPort());
    }

    /** The flags with which a JVM trusts the certificate. */
    public List<String> trustFlags() {
        return List.of("-Djavax.net.ssl.trustStore=" + keys, "-Djavax.net.ssl.trustStorePassword=" + PASSWORD);
    }

    private void relay(Socket from, Socket to) {
        var unused = threads.submit(() -> {
            try (to) {
                return from.getInputStream().transferTo(to.getOutputStream());
            }
        });
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }
}
