package io.tickyard.simulator.replies;

import io.tickyard.simulator.Plan;
import io.tickyard.simulator.Route;
import io.tickyard.simulator.data.ActionFilter;
import io.tickyard.simulator.data.ActionType;
import io.tickyard.simulator.data.Asset;
import io.tickyard.simulator.data.BarSize;
import io.tickyard.simulator.data.Nanos;
import io.tickyard.simulator.data.Span;
import io.tickyard.simulator.data.Variant;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Checks a request's parameters and fills in their defaults; throws {@link Refusal} at the first that is wrong. */
public record RowRequestParser(Route route, Map<String, String> parameters, Instant now) {
    private static final int MAX_OPTION_SYMBOLS = 100;
    private static final Duration FREE_PLAN_DELAY = Duration.ofMinutes(15);
    private static final Pattern RFC_3339 =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?(Z|[+-]\\d\\d:\\d\\d)");

    RowRequest parse(Plan plan) {
        if (route.isTrading()) {
            return parseTrading();
        }
        List<String> symbols = list("symbols");
        if (symbols.isEmpty() && !isActions() && route != Route.NEWS) {
            throw new Refusal(400, "symbols is required");
        }
        if (route.asset() == Asset.OPTION && symbols.size() > MAX_OPTION_SYMBOLS) {
            throw new Refusal(400, "symbol limit is " + MAX_OPTION_SYMBOLS);
        }
        boolean delayed = plan == Plan.FREE
                && route.accepts("feed")
                && Variant.parse(parameters).isConsolidated();
        Instant latest = delayed ? now.minus(FREE_PLAN_DELAY) : now;
        Instant end = time("end", true).orElse(latest);
        Instant start = time("start", false)
                .orElseGet(() -> LocalDate.ofInstant(latest, ZoneOffset.UTC)
                        .atStartOfDay(ZoneOffset.UTC)
                        .toInstant());
        RowRequest query = parse(symbols, start, end);
        if (delayed && end.isAfter(latest)) {
            throw new Refusal(403, "subscription does not permit querying recent SIP data");
        }
        return query;
    }

    /** Unless told otherwise, Alpaca lists the contracts that expire by the coming weekend. */
    private RowRequest parseTrading() {
        if (route != Route.OPTION_CONTRACTS) {
            return parse(
                    List.of(),
                    time("start", false).orElse(Instant.EPOCH),
                    time("end", true).orElse(Instant.MAX));
        }
        choice("status", "active", "inactive");
        Instant weekend = LocalDate.ofInstant(now, ZoneOffset.UTC)
                .with(TemporalAdjusters.nextOrSame(DayOfWeek.SUNDAY))
                .atStartOfDay(ZoneOffset.UTC)
                .toInstant();
        Instant start = time("expiration_date_gte", false).orElse(Instant.EPOCH);
        return parse(
                list("underlying_symbols"),
                start,
                time("expiration_date_lte", true).orElse(weekend));
    }

    /** Parses with symbols and range given, and with no limit that a plan or a single request would impose on them. */
    public RowRequest parse(Collection<String> symbols, Instant start, Instant end) {
        for (String name : parameters.keySet()) {
            if (!route.accepts(name)) {
                throw new Refusal(400, "unexpected query parameter(s): " + name);
            }
        }
        for (String symbol : symbols) {
            if (!route.asset().isWellFormed(symbol)) {
                throw Refusal.invalid("symbol", symbol);
            }
        }
        if (route == Route.STOCK_AUCTIONS) {
            choice("feed", "sip");
        }
        if (end.isBefore(start)) {
            throw new Refusal(400, "end should not be before start");
        }
        String asof = parameters.getOrDefault(
                "asof", Asset.STOCK.dateOf(Nanos.of(now)).toString());
        Span span = new Span(
                Nanos.of(start),
                Nanos.of(end),
                (route == Route.NEWS ? choice("sort", "desc", "asc") : choice("sort", "asc", "desc")).equals("desc"));
        BarSize size = route.isBars() ? BarSize.parse(parameters.getOrDefault("timeframe", "")) : BarSize.MINUTE;
        return new RowRequest(
                route,
                List.copyOf(new TreeSet<>(symbols)),
                span,
                limit(),
                size,
                Variant.parse(parameters),
                asof.equals("-") ? null : date("asof", asof),
                actions(),
                parameters,
                Nanos.of(now));
    }

    private ActionFilter actions() {
        choice("data_quality", "complete", "all");
        Set<String> typeKeys =
                list("types").stream().map(type -> ActionType.parse(type).key()).collect(Collectors.toSet());
        boolean includesUs = !choice("region", "us", "non_us", "all").equals("non_us");
        return new ActionFilter(typeKeys, Set.copyOf(list("cusips")), Set.copyOf(list("ids")), includesUs);
    }

    private int limit() {
        if (!route.accepts("limit")) {
            return Integer.MAX_VALUE;
        }
        String text = parameters.getOrDefault("limit", route == Route.NEWS ? "10" : route.isTrading() ? "100" : "1000");
        int most = route == Route.NEWS ? 50 : isActions() ? 1_000 : 10_000;
        int limit = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (limit < 1 || limit > most) {
            throw Refusal.invalid("limit", text + " is not from 1 to " + most);
        }
        return limit;
    }

    /** A bare date stands for the first or the last instant of that day in UTC. */
    private Optional<Instant> time(String name, boolean endOfDay) {
        String text = parameters.get(name);
        if (text == null) {
            return Optional.empty();
        }
        if (isActions() || route.isTrading() || !RFC_3339.matcher(text).matches()) {
            Instant midnight = date(name, text).atStartOfDay(ZoneOffset.UTC).toInstant();
            return Optional.of(endOfDay ? midnight.plusNanos(Nanos.DAY - 1) : midnight);
        }
        try {
            return Optional.of(OffsetDateTime.parse(text).toInstant());
        } catch (DateTimeException e) {
            throw Refusal.invalid(name, text);
        }
    }

    private static LocalDate date(String name, String text) {
        try {
            return LocalDate.parse(text);
        } catch (DateTimeException e) {
            throw Refusal.invalid(name, text);
        }
    }

    private String choice(String name, String byDefault, String... others) {
        String value = parameters.getOrDefault(name, byDefault);
        if (!value.equals(byDefault) && !List.of(others).contains(value)) {
            throw Refusal.invalid(name, value);
        }
        return value;
    }

    private List<String> list(String name) {
        String text = parameters.getOrDefault(name, "");
        return text.isEmpty() ? List.of() : List.of(text.split(",", -1));
    }

    private boolean isActions() {
        return route == Route.CORPORATE_ACTIONS;
    }
}
