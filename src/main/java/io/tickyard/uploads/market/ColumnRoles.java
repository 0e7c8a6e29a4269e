package io.tickyard.uploads.market;

import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.Samples;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The columns that have been found for ours so far, and what stands in the way of reading the input. */
final class ColumnRoles {
    private final ColumnNames input;
    private final Map<String, String> mapping;
    private final Map<String, Integer> places = new LinkedHashMap<>();
    private final List<String> faults = new ArrayList<>();
    private final Map<String, String> advised = new LinkedHashMap<>();

    /** @param mapping the request's, and the layout's */
    ColumnRoles(ColumnNames input, Map<String, String> mapping) {
        this.input = input;
        this.mapping = mapping;
    }

    ColumnNames input() {
        return input;
    }

    Samples samples() {
        return input.samples();
    }

    /** Looks, and changes nothing. */
    List<Integer> candidates(String role, IntPredicate allowed) {
        return input.candidates(role, mapping, allowed);
    }

    boolean couldFind(String role) {
        return !candidates(role, any -> true).isEmpty();
    }

    /** Finds a column by its name. Of two with an equal claim, the first is only advised. */
    int find(String role, IntPredicate allowed) {
        List<Integer> found = candidates(role, allowed);
        if (found.size() > 1) {
            fault(input.rivals(role, found));
            advise(role, found.get(0));
        } else if (found.size() == 1) {
            take(role, found.get(0));
        }
        return of(role);
    }

    void take(String role, int column) {
        places.put(role, column);
    }

    void drop(String role) {
        places.remove(role);
    }

    /** Takes a column whose name does not give it the role. */
    Warning assume(String role, int column) {
        take(role, column);
        return new Warning(
                WarningCode.LAYOUT_ASSUMED,
                "The column " + input.label(column) + " was read as the " + role + ". If that is wrong, set columns."
                        + role + ".");
    }

    /** Whether the role has no column, and the mapping has not said that there is none. */
    boolean isOpen(String role) {
        return !has(role) && !mapping.containsKey(role);
    }

    boolean isFree(int column) {
        return !places.containsValue(column);
    }

    /** Takes a column for the request that a refusal suggests. */
    void advise(String role, int column) {
        take(role, column);
        advised.put(role, input.reference(column));
    }

    int of(String role) {
        return places.getOrDefault(role, Field.ABSENT);
    }

    boolean has(String role) {
        return places.containsKey(role);
    }

    /** The columns that have no role. */
    IntStream free() {
        return IntStream.range(0, input.names().size()).filter(this::isFree);
    }

    void fault(String sentence) {
        faults.add(sentence);
    }

    List<String> faults() {
        return faults;
    }

    Map<String, String> advised() {
        return advised;
    }
}
