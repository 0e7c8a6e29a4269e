package io.tickyard.soak;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** What has happened in a year, for the message of a failure, and to show that each fault has fired. */
final class Diary {
    private final List<String> lines = new ArrayList<>();
    private final Map<String, Integer> counts = new ConcurrentSkipListMap<>();
    private LocalDate day;

    void begin(LocalDate today) {
        day = today;
    }

    void fired(Enum<?> kind, Object detail) {
        count(kind.name());
        note(kind + " " + detail);
    }

    void note(String text) {
        lines.add(day + " " + text);
    }

    void count(String what) {
        counts.merge(what, 1, Integer::sum);
    }

    Map<String, Integer> counts() {
        return counts;
    }

    @Override
    public String toString() {
        return String.join("\n", lines);
    }
}
