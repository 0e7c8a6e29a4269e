package io.tickyard.testing;

import io.tickyard.simulator.AlpacaSimulator;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The packaged service's classes, parsed and verified once for a whole run of tests. That halves each start. */
final class SharedClasses {
    private static Path archive;

    private SharedClasses() {}

    static synchronized Path archive() {
        if (archive == null) {
            archive = Scratch.folder("classes").resolve("service.jsa");
            recordTheUsualWork();
        }
        return archive;
    }

    private static void recordTheUsualWork() {
        String[] flags = Stream.concat(
                        ServiceProcess.QUICK_START.stream(), Stream.of("-XX:ArchiveClassesAtExit=" + archive))
                .toArray(String[]::new);
        try (AlpacaSimulator alpaca = AlpacaSimulator.start();
                ServiceProcess service = new ServiceProcess(alpaca.url())) {
            Api api = service.jvmFlags(flags).start().api();
            new TableApi(api, "bars").write("sync", "bars", TableApi.bars("1Day", "F", "2024-03-04", "2024-03-08"));
            TableApi.query(api, "SELECT symbol, count(*) AS n FROM bars GROUP BY symbol")
                    .succeeded();
            service.terminate();
        }
    }
}
