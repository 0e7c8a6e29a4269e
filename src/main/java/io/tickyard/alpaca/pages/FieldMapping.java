package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TimeScale;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Maps the records whose fields are named as their columns: news, option contracts, assets and the calendar. */
final class FieldMapping implements RecordMapping {
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?([eE][-+]?\\d{1,3})?");
    private static final Pattern TIME_OF_DAY = Pattern.compile("(\\d\\d):?(\\d\\d)");
    private static final Set<String> NESTED = Set.of("images", "deliverables");

    private final Query query;
    private final RecordKind kind;
    private final Set<String> columns;
    private final JsonNode now =
            TextNode.valueOf(Instant.now().truncatedTo(ChronoUnit.MICROS).toString());

    FieldMapping(Query query) {
        this.query = query;
        this.kind = query.dataset().kind();
        this.columns = query.dataset().columns().stream().map(Column::name).collect(Collectors.toSet());
    }

    @Override
    public JsonNode value(Column column, TreeRecord event) {
        if (column.name().equals(Column.OTHER_FIELDS)) {
            return otherFields(event.fields());
        }
        JsonNode value = event.fields().path(column.name());
        return switch (column.type()) {
            case DOUBLE, LONG -> value.isTextual() ? number(value) : value;
            case DATE -> "".equals(value.textValue()) ? MissingNode.getInstance() : value;
            case TIMESTAMP -> kind.times() == TimeScale.PRESENT ? now : instant(value, event.fields());
            case TEXT ->
                NESTED.contains(column.name()) && value.isContainerNode() ? TextNode.valueOf(value.toString()) : value;
            case TEXT_LIST, BOOLEAN -> value;
        };
    }

    private JsonNode otherFields(JsonNode record) {
        ObjectNode others = JsonNodeFactory.instance.objectNode();
        record.properties().stream()
                .filter(field -> !columns.contains(field.getKey()))
                .forEach(field -> others.set(field.getKey(), field.getValue()));
        return others.isEmpty() ? MissingNode.getInstance() : TextNode.valueOf(others.toString());
    }

    /** The Trading API sends numbers as strings. */
    private static JsonNode number(JsonNode text) {
        if (text.textValue().isEmpty()) {
            return MissingNode.getInstance();
        }
        return NUMBER.matcher(text.textValue()).matches()
                ? DecimalNode.valueOf(new BigDecimal(text.textValue()))
                : text;
    }

    /** The calendar gives times of day in New York, some with a colon and some without. */
    private static JsonNode instant(JsonNode value, JsonNode record) {
        var time = TIME_OF_DAY.matcher(value.asText());
        try {
            return !value.isTextual() || !time.matches()
                    ? value
                    : TextNode.valueOf(LocalDate.parse(record.path("date").asText())
                            .atTime(LocalTime.parse(time.replaceFirst("$1:$2")))
                            .atZone(AssetClass.STOCKS.zone())
                            .toInstant()
                            .toString());
        } catch (DateTimeException e) {
            return value;
        }
    }

    @Override
    public List<String> symbols(TreeRecord event) {
        JsonNode named = kind.naming().isEmpty()
                ? MissingNode.getInstance()
                : event.fields().path(kind.naming().get(0));
        List<String> symbols = new ArrayList<>();
        (named.isArray() ? named : List.of(named)).forEach(symbol -> symbols.add(symbol.asText("")));
        symbols.removeIf(String::isEmpty);
        return symbols;
    }

    @Override
    public boolean requires(Column column) {
        return column.name().equals(kind.timeColumn()) || column.name().equals(Column.ID);
    }

    @Override
    public boolean isWanted(TreeRecord event) {
        JsonNode record = event.fields();
        if (query.dataset() == Dataset.CALENDAR) {
            return isInRange(record.path("date").asText());
        }
        // Alpaca's list of assets takes no symbols, and only one exchange.
        return kind != RecordKind.ASSETS
                || !record.isObject()
                || (query.allows(Parameter.EXCHANGES, record.path("exchange").asText())
                        && (query.symbols().isEmpty()
                                || Collections.binarySearch(
                                                query.symbols(),
                                                record.path("symbol").asText())
                                        >= 0));
    }

    /** A day from outside the range is that of another range too, and a table would have it twice. */
    private boolean isInRange(String date) {
        try {
            return query.range()
                    .contains(Math.multiplyExact(LocalDate.parse(date).toEpochDay(), TimeRange.DAY));
        } catch (DateTimeException | ArithmeticException e) {
            return true;
        }
    }
}
