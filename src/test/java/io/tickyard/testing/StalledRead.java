package io.tickyard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;

/** A client that has had the start of a reply, and reads no further until it is told to. */
public final class StalledRead implements AutoCloseable {
    private final Socket socket = new Socket();
    private final InputStream in;
    private final int status;

    public StalledRead(Api api, String path) throws IOException {
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(120_000);
        socket.connect(new InetSocketAddress(api.url().getHost(), api.url().getPort()));
        socket.getOutputStream()
                .write(("GET " + path + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
        in = new BufferedInputStream(socket.getInputStream());
        status = Integer.parseInt(line().substring("HTTP/1.1 ".length()).strip());
    }

    public int status() {
        return status;
    }

    /** The whole body. It fails if the connection breaks before the reply's end. */
    public byte[] finish() throws IOException {
        for (String header = line(); !header.isEmpty(); header = line()) {
            assertThat(header).doesNotStartWith("Content-Length");
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (int size = Integer.parseInt(line(), 16); size > 0; size = Integer.parseInt(line(), 16)) {
            body.write(in.readNBytes(size));
            assertThat(line()).isEmpty();
        }
        return body.toByteArray();
    }

    private String line() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("The reply broke off");
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
