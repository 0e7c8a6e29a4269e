package io.tickyard.market;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Turns symbols as people write them into Alpaca's spelling. Whether a symbol exists is for Alpaca to say, so
 * one that merely looks odd is passed on.
 */
public final class Symbols {
    public static final int MOST = 50_000;

    private static final int LONGEST = 32;
    private static final Pattern SHARE_CLASS = Pattern.compile("^([A-Z]+)[-/]([A-Z]{1,2}|PR[A-Z])$");
    private static final Pattern SPACED_SHARE_CLASS = Pattern.compile("[A-Za-z]{2,5} [A-Ca-c]");
    private static final Pattern PADDED_CONTRACT = Pattern.compile("(?i) (?=\\d{6}[CP]\\d{8})");
    private static final Pattern SPACED_PAIR = Pattern.compile(" ?/ ?");
    private static final Pattern PAIR_SEPARATOR = Pattern.compile("[-/_]");
    private static final Pattern TOKENIZED_STOCK = Pattern.compile("[A-Z]+x");
    private static final List<String> QUOTE_CURRENCIES = List.of("USD", "USDT", "USDC", "USDG", "BTC", "ETH", "EUR");

    private Symbols() {}

    /** The distinct symbols in {@code text}, sorted. */
    public static List<String> parse(AssetClass assetClass, String text) {
        TreeSet<String> symbols = new TreeSet<>();
        for (String item : TextLists.split(text)) {
            words(assetClass, item).map(word -> normalize(assetClass, word)).forEach(symbols::add);
        }
        if (symbols.size() > MOST) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "symbols: " + symbols.size() + " is over the limit of " + MOST + "; split the request");
        }
        return List.copyOf(symbols);
    }

    private static Stream<String> words(AssetClass assetClass, String item) {
        if (assetClass == AssetClass.STOCKS && SPACED_SHARE_CLASS.matcher(item).matches()) {
            throw TickyardException.invalid(
                    "symbols", item, "write a share class with a dot, as in BRK.B, and two symbols with a comma");
        }
        String joined = switch (assetClass) {
            case STOCKS -> item;
            case OPTIONS -> PADDED_CONTRACT.matcher(item).replaceAll("");
            case CRYPTO -> SPACED_PAIR.matcher(item).replaceAll("/");
        };
        return Stream.of(joined.split(" "));
    }

    private static String normalize(AssetClass assetClass, String word) {
        if (word.length() > LONGEST || word.chars().anyMatch(Character::isISOControl)) {
            throw TickyardException.invalid(
                    "symbols", word, "a symbol is at most " + LONGEST + " printable characters; separate with commas");
        }
        return switch (assetClass) {
            case STOCKS -> SHARE_CLASS.matcher(upper(word)).replaceFirst("$1.$2");
            case OPTIONS -> upper(word);
            case CRYPTO -> pair(word);
        };
    }

    private static String pair(String word) {
        String[] sides = PAIR_SEPARATOR.split(word, -1);
        if (sides.length > 1) {
            return sides.length == 2 ? base(sides[0]) + "/" + upper(sides[1]) : upper(word);
        }
        List<String> readings = QUOTE_CURRENCIES.stream()
                .filter(quote -> word.length() > quote.length()
                        && word.regionMatches(true, word.length() - quote.length(), quote, 0, quote.length()))
                .map(quote -> base(word.substring(0, word.length() - quote.length())) + "/" + quote)
                .toList();
        if (readings.size() != 1) {
            throw TickyardException.invalid("symbols", word, "name both currencies of the pair, as in BTC/USD");
        }
        return readings.get(0);
    }

    /** A small x after capitals marks a tokenized stock and is kept: {@code AAPLx}, but {@code avax} is AVAX. */
    private static String base(String text) {
        return TOKENIZED_STOCK.matcher(text).matches() ? text : upper(text);
    }

    private static String upper(String text) {
        return text.toUpperCase(Locale.ROOT);
    }
}
