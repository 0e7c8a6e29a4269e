package io.tickyard.uploads.market;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.type.TypeReference;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.values.KnownFiles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An entry of {@code layouts.yaml}, which explains the parts. */
record VendorLayout(
        String name,
        List<String> cells,
        Map<String, String> has,
        List<String> lacks,
        Map<String, String> columns,
        @Nullable Long priceScale,
        @Nullable String refusal) {
    private record Table(Map<String, Pattern> shapes, List<VendorLayout> layouts) {}

    private static final Table KNOWN = KnownFiles.read("layouts.yaml", new TypeReference<>() {});

    /** The first that fits, with the input's own names in its {@code columns}. */
    static Optional<VendorLayout> of(ColumnNames input, Map<String, String> mapping) {
        return KNOWN.layouts.stream()
                .filter(layout -> layout.fits(input))
                .map(layout -> layout.in(input))
                .filter(layout -> layout.agreesWith(mapping, input) && layout.holdsItsBars(input))
                .findFirst();
    }

    private boolean fits(ColumnNames input) {
        if (!cells.isEmpty()) {
            return !input.named()
                    && cells.size() == input.names().size()
                    && IntStream.range(0, cells.size()).allMatch(i -> hasShape(input, i, cells.get(i)));
        }
        return has.keySet().stream().allMatch(column -> place(input, column) != Field.ABSENT)
                && lacks.stream().allMatch(column -> place(input, column) == Field.ABSENT)
                && has.entrySet().stream()
                        .allMatch(column -> hasShape(input, place(input, column.getKey()), column.getValue()));
    }

    /** A single letter is a key of JSON, whose case counts. */
    private static int place(ColumnNames input, String column) {
        return column.length() == 1
                ? input.names().indexOf(column)
                : input.candidates(column, Map.of(), any -> true).stream()
                        .findFirst()
                        .orElse(Field.ABSENT);
    }

    private static boolean hasShape(ColumnNames input, int column, String shape) {
        return switch (shape) {
            case "any" -> true;
            case "none" -> input.samples().of(column).isEmpty();
            default ->
                input.samples()
                        .mostly(
                                column,
                                Objects.requireNonNull(KNOWN.shapes.get(shape)).asMatchPredicate());
        };
    }

    private VendorLayout in(ColumnNames input) {
        Map<String, String> own = new LinkedHashMap<>(columns);
        own.replaceAll((role, column) ->
                column.isEmpty() || !cells.isEmpty() ? column : input.reference(place(input, column)));
        return new VendorLayout(name, cells, has, lacks, own, priceScale, refusal);
    }

    /** It must not give a column of the request another role, nor the other way round. */
    private boolean agreesWith(Map<String, String> mapping, ColumnNames input) {
        return mapping.entrySet().stream()
                .filter(given -> !given.getValue().isEmpty())
                .allMatch(given -> {
                    int column = input.find(given.getKey(), mapping);
                    return columns.keySet().stream()
                            .allMatch(role ->
                                    role.equalsIgnoreCase(given.getKey()) == (input.find(role, columns) == column));
                });
    }

    private boolean holdsItsBars(ColumnNames input) {
        return !columns.containsKey("low")
                || ValueGuesses.areBars(
                        input.samples(),
                        MarketFields.PRICES.stream()
                                .map(role -> input.find(role, columns))
                                .toList());
    }

    Warning warning() {
        String roles = columns.entrySet().stream()
                .filter(role -> !role.getValue().isEmpty())
                .map(role -> role.getKey() + " from column " + role.getValue())
                .collect(joining(", "));
        return new Warning(
                WarningCode.LAYOUT_ASSUMED,
                "The input was read as " + name + (roles.isEmpty() ? "" : ": " + roles) + ". If that is wrong, set "
                        + (priceScale == null ? "columns." : "dialect.priceScale."));
    }
}
