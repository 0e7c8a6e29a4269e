package io.tickyard.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/**
 * The Dockerfile's image, built and run by buildah in a store of its own. It needs no engine and no registry: the base
 * is made from Debian's packages, and a container is a chroot on this machine's network.
 */
final class Image implements AutoCloseable {
    private static final String BASE = "localhost/base";
    private static final String NAME = "localhost/tickyard";

    private final Path store = Scratch.folder("buildah");
    private JsonNode config;
    private String container;

    void build() {
        String root = store.resolve("base.tar").toString();
        Command.run(List.of(
                "mmdebstrap", "--quiet", "--variant=essential", "--include=openjdk-17-jre-headless", "bookworm", root));
        String empty = Command.run(buildah("from", "scratch"));
        Command.run(buildah("add", empty, root, "/"));
        Command.run(buildah("commit", "--rm", empty, BASE));
        Command.run(buildah(
                "build",
                "--isolation=chroot",
                "--pull-never",
                "--format=docker",
                "--build-context=jars=target",
                "--build-arg=BUILD_IMAGE=" + BASE,
                "--build-arg=RUNTIME_IMAGE=" + BASE,
                "--tag=" + NAME,
                "."));
        config =
                Api.parse(Command.run(buildah("inspect", "--type=image", NAME))).at("/Docker/config");
        container = Command.run(buildah("from", "--pull-never", NAME));
        // Unlike an engine, buildah may mount its own folder for a VOLUME over the one that it was given.
        Command.run(buildah("config", "--volume=/data-", container));
    }

    JsonNode config() {
        return config;
    }

    /** Starts the entry point, as the image's user. Mounts go from a path in the container to a folder here. */
    Command start(Map<String, String> environment, Map<String, Path> mounts, List<String> arguments) {
        List<String> words = new ArrayList<>(buildah("run", "--isolation=chroot", "--cap-drop=all"));
        // Spark needs a host name that resolves. An engine writes one into /etc/hosts; buildah does not.
        words.add("--hostname=localhost");
        words.add("--env=AWS_EC2_METADATA_DISABLED=true");
        environment.forEach((name, value) -> words.add("--env=" + name + "=" + value));
        mounts.forEach((inside, here) -> words.add("--volume=" + here + ":" + inside));
        words.addAll(List.of(container, "--"));
        config.path("Entrypoint").forEach(word -> words.add(word.asText()));
        words.addAll(arguments);
        return new Command(words);
    }

    /** An empty folder that the given user may write to. */
    static Path volume(int user) throws IOException {
        return Files.setAttribute(Scratch.folder("volume"), "unix:uid", user);
    }

    private List<String> buildah(String... arguments) {
        return Stream.concat(
                        Stream.of(
                                "buildah",
                                "--storage-driver=vfs",
                                "--root=" + store.resolve("root"),
                                "--runroot=" + store.resolve("run")),
                        Stream.of(arguments))
                .toList();
    }

    /** The store takes gigabytes. */
    @Override
    public void close() throws IOException {
        FileSystemUtils.deleteRecursively(store);
    }
}
