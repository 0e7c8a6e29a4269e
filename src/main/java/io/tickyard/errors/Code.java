package io.tickyard.errors;

import java.util.List;
import java.util.stream.Stream;

/** What a warning goes by: its own code, or that of a failure which a stream is outliving. */
public sealed interface Code permits WarningCode, ErrorCode {
    String name();

    /** Where both kinds have a name, the warning's comes first. */
    static List<Code> all() {
        return Stream.<Code>concat(Stream.of(WarningCode.values()), Stream.of(ErrorCode.values()))
                .toList();
    }

    static Code named(String name) {
        return all().stream()
                .filter(code -> code.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
