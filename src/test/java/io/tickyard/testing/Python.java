package io.tickyard.testing;

import java.util.stream.Stream;

/** Python with the outside readers of {@code .ci/requirements.txt}, which are installed at first use. */
public final class Python {
    private Python() {}

    /** For a script that has to be started in a way of its own. */
    public static String executable() {
        return Executable.PATH;
    }

    private static final class Executable {
        static final String PATH = run("-c", "import sys; print(sys.executable)");
    }

    /** Runs it, which must succeed, and returns the last line that it printed. */
    public static String run(Object... arguments) {
        String printed = Command.run(
                Stream.concat(Stream.of(".ci/python"), Stream.of(arguments).map(String::valueOf))
                        .toList());
        return printed.substring(printed.lastIndexOf('\n') + 1);
    }
}
