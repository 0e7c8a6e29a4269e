package io.tickyard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Another program, running with its output in a file. Closing it kills it and whatever it started. */
public final class Command implements AutoCloseable {
    /** Test runs side by side start at different ports. */
    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(20_000 + (int) (ProcessHandle.current().pid() % 199) * 60);

    private final Process process;
    private final Path log;

    public Command(List<String> words) {
        try {
            log = Files.createTempFile(Scratch.root(), "command", ".log");
            process = new ProcessBuilder(words)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            process.getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a program that must succeed, and returns what it printed. */
    public static String run(List<String> words) {
        try (Command command = new Command(words)) {
            assertThat(command.awaitExit())
                    .as(() -> words + "\n" + command.log())
                    .isZero();
            return command.log().strip();
        }
    }

    public static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(program + " is not on PATH. See .ci/packages."));
    }

    /**
     * For a program that cannot pick a port itself. It lies below the ports that the system hands out, so no other
     * socket gets it by chance before the program listens, or while it restarts.
     */
    public static int freePort() {
        while (true) {
            int port = NEXT_PORT.getAndIncrement();
            try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (BindException taken) {
                assertThat(port).as("a free port").isLessThan(32_767);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public Process process() {
        return process;
    }

    public int awaitExit() {
        await().atMost(Duration.ofMinutes(10))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> !process.isAlive());
        return process.exitValue();
    }

    public String log() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        List<ProcessHandle> started = process.descendants().toList();
        process.destroyForcibly();
        started.forEach(ProcessHandle::destroyForcibly);
        awaitExit();
    }
}
