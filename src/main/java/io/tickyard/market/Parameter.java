package io.tickyard.market;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The settings of a query that only some endpoints have, with their defaults and accepted spellings. */
public enum Parameter {
    TIMEFRAME,
    ADJUSTMENT,
    FEED,
    ASOF,
    CURRENCY,
    LOCATION,
    TYPES;

    private static final List<String> ADJUSTMENTS = List.of("raw", "split", "dividend", "spin-off", "all");

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The value as Alpaca spells it; empty where the text asks for no restriction. */
    Optional<String> parse(String text) {
        return switch (this) {
            case TIMEFRAME -> Optional.of(Timeframe.parse(text).toString());
            case ADJUSTMENT -> Optional.of(adjustment(text));
            case FEED -> Optional.of(Choices.parse(label(), text, List.of("sip", "iex", "otc", "boats")));
            case ASOF ->
                Optional.of(
                        text.strip().equals("-")
                                ? "-"
                                : Times.date(label(), text).toString());
            case CURRENCY -> Optional.of(currency(text));
            case LOCATION -> Optional.of(Choices.parse(label(), text, List.of("us", "us-1", "us-2", "eu-1", "bs-1")));
            case TYPES -> CorporateActionTypes.parse(text);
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
            case TYPES -> Optional.empty();
        };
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
