package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns named texts, from an HTTP body or from Spark options, into a {@link Query}. */
public final class QueryParser {
    private final Dataset dataset;
    private final Function<String, @Nullable String> fields;
    private final Instant now;

    private QueryParser(Dataset dataset, Function<String, @Nullable String> fields, Instant now) {
        this.dataset = dataset;
        this.fields = fields;
        this.now = now;
    }

    /**
     * Parses a query, fixing an open {@code end} and {@code asof} at {@code now}.
     *
     * @param fields the text of {@code symbols}, {@code start}, {@code end}, {@code readMode} and each {@link
     *     Parameter} by its label; null or blank where it is not given
     */
    public static Query parse(Dataset dataset, Function<String, @Nullable String> fields, Instant now) {
        QueryParser parser = new QueryParser(dataset, fields, now);
        return new Query(
                dataset,
                parser.symbols(),
                parser.range(),
                parser.parameters(),
                parser.text("readMode").map(ReadMode::parse).orElse(ReadMode.DROPMALFORMED),
                false,
                dataset.kind().largestPage());
    }

    private List<String> symbols() {
        List<String> symbols =
                Symbols.parse(dataset.assetClass(), text("symbols").orElse(""));
        if (symbols.isEmpty() && dataset.shape() == Shape.SERIES) {
            throw TickyardException.invalid("symbols is missing or empty: give at least one, such as [\"AAPL\"]");
        }
        return symbols;
    }

    private TimeRange range() {
        String startText = text("start")
                .orElseThrow(() -> TickyardException.invalid("start is missing: give a date such as 2024-03-04"));
        String endText = text("end").orElse(now.toString());
        long start = Times.first("start", dataset.kind().times().asked("start", startText), dataset.zone());
        long end = Times.last("end", dataset.kind().times().asked("end", endText), dataset.zone());
        if (end >= start) {
            return new TimeRange(start, end);
        }
        throw text("end").isEmpty()
                ? TickyardException.invalid("start", startText, "it is in the future; give an earlier one")
                : TickyardException.invalid(
                        "end", endText, "it is before start " + TickyardException.quote(startText) + "; swap the two");
    }

    private Map<Parameter, String> parameters() {
        Map<Parameter, String> values = new EnumMap<>(Parameter.class);
        for (Parameter parameter : Parameter.values()) {
            Optional<String> text = text(parameter.label());
            if (dataset.parameters().contains(parameter)) {
                (text.isPresent() ? parameter.parse(text.get()) : parameter.byDefault(now))
                        .ifPresent(value -> values.put(parameter, value));
            } else if (text.isPresent()) {
                throw TickyardException.invalid(
                        parameter.label(),
                        text.get(),
                        dataset.label().replace('_', ' ') + " have no " + parameter.label() + "; remove it");
            }
        }
        return values;
    }

    private Optional<String> text(String field) {
        return Optional.ofNullable(fields.apply(field)).filter(text -> !text.isBlank());
    }
}
