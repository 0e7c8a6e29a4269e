package io.tickyard.uploads.market;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.errors.Advised;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.RowSource;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The one refusal of an input: all its faults, its columns, and a whole request that would probably work. */
final class RequestAdvice {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern DATE_IN_NAME =
            Pattern.compile("((?:19|20)\\d\\d)-?(0[1-9]|1[0-2])-?(0[1-9]|1\\d|2\\d|3[01])");
    private static final Pattern SYMBOL_IN_NAME = Pattern.compile("([A-Z][A-Z0-9]{0,19})[-_. ](?!.*[A-Z]{2}[-_. ])");
    private static final String SOME_DATE = "<YYYY-MM-DD>";

    private final ColumnRoles roles;
    private final MarketOptions asked;
    private final String file;
    private final ObjectNode request;
    private final List<String> madeUp = new ArrayList<>();

    RequestAdvice(ColumnRoles roles, RowSource source, MarketOptions asked) {
        this.roles = roles;
        this.asked = asked;
        this.file = source.name();
        this.request = JSON.valueToTree(asked.request());
    }

    void nameSymbol() {
        Matcher name = SYMBOL_IN_NAME.matcher(file);
        request.putArray("symbols")
                .add(name.lookingAt() ? name.group(1) : standIn("symbol", MarketOptions.SOME_SYMBOL));
    }

    /** A symbol that the input lacks would leave no rows. */
    void takeAllSymbols() {
        request.remove("symbols");
    }

    void giveDate() {
        Matcher date = DATE_IN_NAME.matcher(file);
        dialect()
                .put(
                        "date",
                        date.find()
                                ? date.group(1) + "-" + date.group(2) + "-" + date.group(3)
                                : standIn("date", SOME_DATE));
    }

    /** One negative number throughout stands for none. Trades of both signs tell their sides. */
    void explainNegativeSizes() {
        boolean bars = roles.has("volume");
        List<String> sizes = roles.samples().of(roles.of(bars ? "volume" : "size"));
        List<String> negative =
                sizes.stream().filter(size -> size.startsWith("-")).distinct().toList();
        if (negative.size() == 1 && (bars || sizes.stream().allMatch(negative::contains))) {
            dialect().withArrayProperty("nullValues").add(negative.get(0));
        } else if (!negative.isEmpty() && !bars) {
            dialect().put("signedSizes", true);
        }
    }

    ObjectNode dialect() {
        return request.withObjectProperty("dialect");
    }

    private String standIn(String what, String value) {
        madeUp.add(what);
        return value;
    }

    /** What the suggested request asks, with something in place of what is not known. */
    MarketOptions trial() {
        roles.advised()
                .forEach((role, column) -> request.withObjectProperty("columns").put(role, column));
        ObjectNode dialect = request.deepCopy().withObjectProperty("dialect");
        if (dialect.path("date").asText().equals(SOME_DATE)) {
            dialect.put("date", LocalDate.EPOCH.toString());
        }
        Map<String, String> columns = new LinkedHashMap<>(asked.options().columns());
        columns.putAll(roles.advised());
        ReadOptions given = asked.options();
        return new MarketOptions(
                request,
                new ReadOptions(
                        columns,
                        given.zone(),
                        given.dateFormat(),
                        given.timestampFormat(),
                        given.readMode(),
                        JSON.convertValue(dialect, Dialect.class)),
                asked.kind(),
                madeUp.contains("symbol")
                        ? List.of("?")
                        : request.path("symbols")
                                .valueStream()
                                .map(JsonNode::asText)
                                .toList(),
                asked.intraday());
    }

    /** Columns that are advised must have had their {@link #trial}. */
    Advised refusal() {
        return new Advised(
                ErrorCode.UNREADABLE_FILE,
                diagnosis(),
                "This request would probably work"
                        + (madeUp.isEmpty() ? "" : ", with the true " + String.join(" and ", madeUp) + " put in") + ": "
                        + request,
                JSON.convertValue(request, new TypeReference<>() {}));
    }

    /** For an input in which no request would find trades or bars. */
    TickyardException hopeless(String why) {
        return TickyardException.unreadable(diagnosis() + why
                + " If it holds trades or bars, say where, as in \"columns\": {\"time\": \"1\", \"price\": \"2\"}.");
    }

    private String diagnosis() {
        return String.join(" ", roles.faults()) + " " + roles.input().describe() + ".";
    }
}
