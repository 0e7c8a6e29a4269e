package io.tickyard.market;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.CaseUtils;

/** The settings of a query that only some endpoints have, with their defaults and accepted spellings. */
public enum Parameter {
    TIMEFRAME,
    ADJUSTMENT,
    FEED,
    ASOF,
    CURRENCY,
    LOCATION,
    TYPES,
    CUSIPS,
    REGION,
    DATA_QUALITY,
    INCLUDE_CONTENT,
    STATUS,
    EXCHANGES,
    ATTRIBUTES,
    TYPE,
    STRIKE_FROM,
    STRIKE_TO;

    public static final String ACTIVE = "active";
    public static final String INACTIVE = "inactive";
    public static final String ANY_STATUS = "all";

    private static final List<String> ALL_EXCHANGES =
            List.of("AMEX", "ARCA", "BATS", "NASDAQ", "NYSE", "NYSEARCA", "OTC", "CRYPTO");
    private static final List<String> ASSET_ATTRIBUTES = List.of(
            "fractional_eh_enabled",
            "has_options",
            "ipo",
            "options_late_close",
            "overnight_halted",
            "overnight_tradable",
            "ptp_no_exception",
            "ptp_with_exception");
    private static final int MOST_CUSIPS = 500;

    private static final List<String> ADJUSTMENTS = List.of("raw", "split", "dividend", "spin-off", "all");

    /** The name of its field, such as {@code dataQuality}. */
    public String label() {
        return CaseUtils.toCamelCase(name(), false, '_');
    }

    /** Whether its value is several, joined by commas, and a request spells it as a list. */
    public boolean isList() {
        return this == TYPES || this == CUSIPS || this == EXCHANGES || this == ATTRIBUTES;
    }

    /** The value as Alpaca spells it; empty where the text asks for no restriction. */
    Optional<String> parse(String text) {
        return switch (this) {
            case TIMEFRAME -> Optional.of(Timeframe.parse(text).toString());
            case ADJUSTMENT -> Optional.of(adjustment(text));
            case FEED -> oneOf(text, "sip", "iex", "otc", "boats");
            case ASOF ->
                Optional.of(
                        text.strip().equals("-")
                                ? "-"
                                : Times.date(label(), text).toString());
            case CURRENCY -> Optional.of(currency(text));
            case LOCATION -> oneOf(text, "us", "us-1", "us-2", "eu-1", "bs-1");
            case TYPES -> CorporateActionTypes.parse(text);
            case CUSIPS -> cusips(text);
            case REGION -> oneOf(text, "us", "non_us", "all");
            case DATA_QUALITY -> oneOf(text, "complete", "all");
            case INCLUDE_CONTENT -> oneOf(text, "true", "false");
            case STATUS -> oneOf(text, ACTIVE, INACTIVE, ANY_STATUS);
            case EXCHANGES -> someOf(text, ALL_EXCHANGES);
            case ATTRIBUTES -> someOf(text, ASSET_ATTRIBUTES);
            case TYPE -> oneOf(text.strip().replaceFirst("(?i)(?<=call|put)s$", ""), "call", "put");
            case STRIKE_FROM, STRIKE_TO -> Optional.of(price(text));
        };
    }

    /** Defaults are spelled out and sent, so that a query means the same whenever it runs. */
    Optional<String> byDefault(Instant now) {
        return switch (this) {
            case TIMEFRAME -> throw TickyardException.invalid("timeframe is missing: give one such as 1Min or 1Day");
            case ADJUSTMENT -> Optional.of("raw");
            case FEED -> Optional.of("sip");
            case ASOF ->
                Optional.of(LocalDate.ofInstant(now, AssetClass.STOCKS.zone()).toString());
            case CURRENCY -> Optional.of("USD");
            case LOCATION -> Optional.of("us");
            case INCLUDE_CONTENT -> Optional.of("true");
            case STATUS -> Optional.of(ANY_STATUS);
            case TYPES, CUSIPS, REGION, DATA_QUALITY, EXCHANGES, ATTRIBUTES, TYPE, STRIKE_FROM, STRIKE_TO ->
                Optional.empty();
        };
    }

    private Optional<String> oneOf(String text, String... choices) {
        return Optional.of(Choices.parse(label(), text, List.of(choices)));
    }

    private Optional<String> someOf(String text, List<String> choices) {
        return joined(TextLists.split(text).stream().map(item -> Choices.parse(label(), item, choices)));
    }

    private static Optional<String> joined(Stream<String> items) {
        return Optional.of(items.distinct().sorted().collect(joining(","))).filter(list -> !list.isEmpty());
    }

    private static Optional<String> cusips(String text) {
        List<String> cusips = TextLists.split(text.replace(' ', ',').toUpperCase(Locale.ROOT));
        if (cusips.size() > MOST_CUSIPS) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "cusips: " + cusips.size() + " is over the limit of " + MOST_CUSIPS + "; split the request");
        }
        for (String cusip : cusips) {
            if (!cusip.matches("[0-9A-Z*@#]{9}")) {
                throw TickyardException.invalid(
                        "cusips",
                        cusip,
                        "a CUSIP has nine characters; a spreadsheet may have dropped its leading zeros");
            }
        }
        return joined(cusips.stream());
    }

    private String price(String text) {
        if (!text.strip().matches("\\d{1,9}(\\.\\d{1,20})?([eE]\\+?\\d)?")) {
            throw TickyardException.invalid(label(), text, "use a price of 0 or more, such as 172.5");
        }
        return new BigDecimal(text.strip()).stripTrailingZeros().toPlainString();
    }

    private static String adjustment(String text) {
        Set<String> chosen = TextLists.split(text).stream()
                .map(item -> Choices.parse("adjustment", item, ADJUSTMENTS))
                .collect(Collectors.toSet());
        if (chosen.isEmpty() || (chosen.size() > 1 && chosen.contains("raw"))) {
            throw TickyardException.invalid(
                    "adjustment", text, "give raw alone, or any of split, dividend, spin-off and all");
        }
        return chosen.contains("all")
                ? "all"
                : ADJUSTMENTS.stream().filter(chosen::contains).collect(joining(","));
    }

    private static String currency(String text) {
        String code = text.strip().toUpperCase(Locale.ROOT);
        if (!code.matches("[A-Z]{3}")) {
            throw TickyardException.invalid("currency", text, "use a three-letter ISO 4217 code, such as USD");
        }
        return code;
    }
}
