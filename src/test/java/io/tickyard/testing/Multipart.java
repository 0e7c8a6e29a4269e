package io.tickyard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A form, as {@code curl -F} sends it. In the request, single quotes stand for double ones. */
public final class Multipart {
    private static final String BOUNDARY = "----tickyard-test-boundary";

    private final List<BodyPublisher> parts = new ArrayList<>();

    public static Multipart file(String text) {
        return file(text.getBytes(UTF_8));
    }

    public static Multipart file(byte[] bytes) {
        return new Multipart().add("file", "upload.dat", BodyPublishers.ofByteArray(bytes));
    }

    public static Multipart file(Path path) {
        try {
            return new Multipart().add("file", path.getFileName().toString(), BodyPublishers.ofFile(path));
        } catch (FileNotFoundException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Multipart request(String json) {
        return field("request", json.replace('\'', '"'));
    }

    public Multipart field(String name, String text) {
        return add(name, null, BodyPublishers.ofString(text));
    }

    public Multipart config(byte[] xml) {
        return add("config", "config.xml", BodyPublishers.ofByteArray(xml));
    }

    private Multipart add(String name, String fileName, BodyPublisher content) {
        parts.add(BodyPublishers.ofString("--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=\"" + name + "\""
                + (fileName == null ? "" : "; filename=\"" + fileName + "\"") + "\r\n\r\n"));
        parts.add(content);
        parts.add(BodyPublishers.ofString("\r\n"));
        return this;
    }

    public Api.Reply post(Api api, String path) {
        BodyPublisher[] all = Stream.concat(
                        parts.stream(), Stream.of(BodyPublishers.ofString("--" + BOUNDARY + "--\r\n")))
                .toArray(BodyPublisher[]::new);
        return api.with("Content-Type", "multipart/form-data; boundary=" + BOUNDARY)
                .send("POST", path, BodyPublishers.concat(all));
    }

    /** Starts a job of the given type. */
    public Api.Job submit(Api api, String type) {
        return new Api.Job(api, post(api, "/jobs/" + type).expect(202).json());
    }

    /** Runs a job of the given type to its end, whichever that is. */
    public Api.Job run(Api api, String type) {
        return new Api.Job(
                api, post(api, "/jobs/" + type + "?wait=170s").expect(200).json());
    }
}
