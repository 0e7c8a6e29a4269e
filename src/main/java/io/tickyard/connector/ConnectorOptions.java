package io.tickyard.connector;

import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.Credentials;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Choices;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.RecordKind;
import io.tickyard.market.RelativeTimes;
import io.tickyard.market.Symbols;
import io.tickyard.market.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.internal.SQLConf;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The options of one read, parsed once. Names match whatever their case, dashes or underscores.
 *
 * @param pageLimit the most pages to plan for one Spark partition
 */
record ConnectorOptions(Query query, AlpacaSettings settings, int pageLimit, boolean pushdown) {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectorOptions.class);

    /** What Spark adds to the options of a table in a catalog. */
    private static final Set<String> SPARKS_OWN = Set.of("owner", "provider", "comment", "path", "external");

    private static final String KEY_ID = "APCA-API-KEY-ID";
    private static final String SECRET = "APCA-API-SECRET-KEY";
    private static final String WHERE_KEYS_GO = "the options " + KEY_ID + " and " + SECRET
            + ", or spark.alpaca.api.key and spark.alpaca.api.secret, or APCA_API_KEY_ID and APCA_API_SECRET_KEY in"
            + " the environment";
    private static final List<String> NAMES = Stream.concat(
                    Stream.of(Parameter.values()).map(Parameter::label),
                    Stream.of(
                            ("symbols start end since until ca_types date_type mode readMode sort limit page_limit endpoint"
                                            + " trading_endpoint underlyings expirationFrom expirationTo"
                                            + " timeout retries rate_limit_delay max_in_flight pushdown " + KEY_ID + " "
                                            + SECRET)
                                    .split(" ")))
            .toList();

    static ConnectorOptions parse(Dataset dataset, Map<String, String> options) {
        TypedOptions given = new TypedOptions(options);
        int largestPage = dataset.kind().largestPage();
        boolean descending = given.choice("sort", "asc", "desc").equals("desc");
        if (descending && dataset.isOfTradingApi()) {
            throw TickyardException.invalid("sort", "desc", "Alpaca cannot sort this list; use orderBy");
        }
        Instant now = Instant.now();
        Query query = QueryParser.parse(dataset, field -> queryField(dataset, given, field, now), now)
                .withPaging(descending, Math.min(largestPage, given.whole("limit", largestPage, 1)));
        Symbols.doubts(dataset.symbolClass(), given.text("symbols").orElse("")).forEach(doubt -> LOG.warn("{}", doubt));
        given.text("date_type")
                .filter(type -> !Choices.fold(type).equals("processdate"))
                .ifPresent(type -> LOG.warn(
                        "date_type {} has no effect: Alpaca chooses corporate actions by their process_date",
                        TickyardException.quote(type)));
        double delay = given.seconds("rate_limit_delay", 0);
        AlpacaSettings settings = new AlpacaSettings(
                given.text("endpoint").orElse(AlpacaSettings.PRODUCTION),
                given.text("trading_endpoint").orElse(""),
                Credentials.of(
                        key(given, KEY_ID, "spark.alpaca.api.key"),
                        key(given, SECRET, "spark.alpaca.api.secret"),
                        WHERE_KEYS_GO),
                delay == 0 ? 0 : (int) Math.max(1, 60 / delay),
                given.whole("max_in_flight", 64, 1),
                Duration.ofMillis(Math.round(1000 * given.seconds("timeout", 30))),
                given.whole("retries", 5, 0),
                Duration.ZERO);
        return new ConnectorOptions(
                query,
                settings,
                given.whole("page_limit", 256, 1),
                given.choice("pushdown", "true", "false").equals("true"));
    }

    private static @Nullable String queryField(Dataset dataset, TypedOptions given, String field, Instant now) {
        ZoneId zone = dataset.assetClass().zone();
        Optional<String> text = switch (field) {
            case "start" -> given.narrowest(field, "since", now, zone);
            case "end" -> given.narrowest(field, "until", now, zone);
            case "types" -> given.either(field, "ca_types");
            case "readMode" -> given.either(field, "mode");
            // alpaca-pyspark takes a feed for options, though the endpoint has none. The history of
            // delayed_sip is that of sip.
            case "feed" ->
                given.text(field)
                        .filter(feed -> dataset.assetClass() != AssetClass.OPTIONS)
                        .map(feed -> Choices.fold(feed).equals("delayedsip") ? "sip" : feed);
            // Its examples read trades with the options that they made for bars.
            case "timeframe" -> given.text(field).filter(unused -> dataset.kind() == RecordKind.BARS);
            default -> given.text(field);
        };
        return text.orElse(null);
    }

    private static @Nullable String key(TypedOptions given, String option, String sparkSetting) {
        return given.text(option)
                .or(() -> Optional.of(SQLConf.get().getConfString(sparkSetting, ""))
                        .filter(text -> !text.isBlank()))
                .orElseGet(() -> System.getenv(option.replace('-', '_')));
    }

    /** The options as they were typed. */
    private static final class TypedOptions {
        private final Map<String, String> values = new HashMap<>();

        TypedOptions(Map<String, String> options) {
            options.forEach((key, value) -> {
                // A catalog repeats each option under this prefix.
                String name = key.replaceFirst("^option\\.", "");
                if (!SPARKS_OWN.contains(name)
                        && NAMES.stream().map(Choices::fold).noneMatch(Choices.fold(name)::equals)) {
                    throw Choices.unknown("option", name, NAMES);
                }
                values.put(Choices.fold(name), value);
            });
        }

        Optional<String> text(String name) {
            return Optional.ofNullable(values.get(Choices.fold(name))).filter(text -> !text.isBlank());
        }

        Optional<String> either(String name, String alias) {
            if (text(name).isPresent() && text(alias).isPresent() && !text(name).equals(text(alias))) {
                throw TickyardException.invalid(name + " and " + alias + " are the same option; give only one");
            }
            return text(name).or(() -> text(alias));
        }

        /** Where both bounds are given, both hold. */
        Optional<String> narrowest(String name, String alias, Instant now, ZoneId zone) {
            int sign = name.equals("start") ? 1 : -1;
            return Stream.of(text(name), text(alias))
                    .flatMap(Optional::stream)
                    .max(Comparator.comparingLong(text -> sign
                            * Times.date(name, RelativeTimes.resolve(name, text, now, zone))
                                    .toEpochDay()));
        }

        /** The first choice is the default. */
        String choice(String name, String... choices) {
            return Choices.parse(name, text(name).orElse(choices[0]), List.of(choices));
        }

        int whole(String name, int byDefault, int least) {
            String text = text(name).orElse(String.valueOf(byDefault)).strip();
            if (!text.matches("\\d{1,9}(\\.0+)?") || Double.parseDouble(text) < least) {
                throw TickyardException.invalid(name, text, "use a whole number, " + least + " or more");
            }
            return (int) Double.parseDouble(text);
        }

        double seconds(String name, int byDefault) {
            String text = text(name).orElse(String.valueOf(byDefault)).strip();
            if (!text.matches("\\d{0,6}\\.?\\d{1,20}([eE]-\\d{1,2})?")) {
                throw TickyardException.invalid(name, text, "use a number of seconds, such as 30 or 0.5");
            }
            return Double.parseDouble(text);
        }
    }
}
