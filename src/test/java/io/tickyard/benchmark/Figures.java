package io.tickyard.benchmark;

import com.google.errorprone.annotations.FormatMethod;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Takes and prints measurements. */
public final class Figures {
    static final int RUNS = Integer.getInteger("runs", 3);

    public interface Step {
        void run() throws Exception;
    }

    private Figures() {}

    /** Runs the steps in turn, {@code warmUps} times and then {@link #RUNS} more, and gives each one's median seconds. */
    public static double[] race(int warmUps, Step... steps) throws Exception {
        List<List<Double>> seconds =
                Stream.of(steps).<List<Double>>map(step -> new ArrayList<>()).toList();
        for (int run = 0; run < warmUps + RUNS; run++) {
            for (int i = 0; i < steps.length; i++) {
                long began = System.nanoTime();
                steps[i].run();
                seconds.get(i).add((System.nanoTime() - began) / 1e9);
            }
        }
        return seconds.stream()
                .mapToDouble(all -> median(all.subList(warmUps, all.size())))
                .toArray();
    }

    static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    static double peakResidentMegabytes(ServiceProcess of) throws IOException {
        return Files.readAllLines(Path.of("/proc", String.valueOf(of.pid()), "status")).stream()
                        .filter(line -> line.startsWith("VmHWM:"))
                        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                        .sum()
                / 1024.0;
    }

    @FormatMethod
    public static void report(String format, Object... figures) {
        System.out.println("FIGURE " + String.format(Locale.ROOT, format, figures));
    }
}
