package io.tickyard.market;

import static java.time.format.DateTimeFormatter.BASIC_ISO_DATE;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Turns symbols as people write them into Alpaca's spelling. Whether a symbol exists is for Alpaca to say, so
 * one that merely looks odd is passed on. Only those whose shape it is sure to refuse are set aside.
 */
public final class Symbols {
    public static final int MOST = 50_000;

    private static final int LONGEST = 32;
    private static final Pattern SHARE_CLASS = Pattern.compile("^([A-Z]+)[-/]([A-Z]{1,2}|PR[A-Z])$");
    private static final Pattern PREFERRED = Pattern.compile("^([A-Z]+)(?:[-/]P|\\^|[-/.]PR[-/.])([A-Z])$");
    private static final Pattern PREFERRED_ON_THE_TAPE = Pattern.compile("^([A-Z]+)p([A-Z])$");
    private static final Pattern SMALL_SUFFIX = Pattern.compile("[A-Z]{2,}[a-z]");
    private static final Pattern CONTRACT = Pattern.compile("[A-Z]{1,5}\\d?(\\d{6})[CP]\\d{8}");

    /** Parts of CUSIPs, under which Alpaca's list has rights and escrow shares, and names that it has given up. */
    private static final Pattern PLACEHOLDER = Pattern.compile("\\d.*|[A-Z]\\d{6,}|[A-Z]\\d[0-9A-Z]{6}\\d|.*_DELISTED");

    private static final String DELISTED = "_DELISTED";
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

    /** The same as a dataset has them. News takes crypto pairs among the stocks, and spells them as one word. */
    public static List<String> parse(Dataset dataset, String text) {
        return parse(dataset.symbolClass(), text).stream()
                .map(symbol -> dataset == Dataset.NEWS && isPair(symbol)
                        ? PAIR_SEPARATOR.matcher(symbol).replaceAll("")
                        : symbol)
                .distinct()
                .sorted()
                .toList();
    }

    /** For each word of {@code text} that can mean two stocks, how it is read and how to write the other. */
    public static List<String> doubts(AssetClass assetClass, String text) {
        return wordsInDoubt(assetClass, text).stream()
                .map(word -> word + " was read as " + normalize(assetClass, word) + "; for "
                        + (PREFERRED_ON_THE_TAPE.matcher(word).matches()
                                ? "the stock " + upper(word) + ", write that"
                                : "a class or a series of " + StringUtils.chop(word) + ", write it with a dot"))
                .toList();
    }

    /** The tape marks a class with a small letter, which Alpaca would fold into another company's ticker. */
    public static List<String> wordsInDoubt(AssetClass assetClass, String text) {
        return TextLists.split(assetClass == AssetClass.STOCKS ? text : "").stream()
                .flatMap(item -> words(assetClass, item))
                .filter(word -> PREFERRED_ON_THE_TAPE.matcher(word).matches()
                        || SMALL_SUFFIX.matcher(word).matches())
                .distinct()
                .toList();
    }

    /** The symbol under which the data API has an entry of Alpaca's own lists. */
    public static String listed(AssetClass assetClass, String entry) {
        return assetClass == AssetClass.STOCKS ? stock(StringUtils.removeEnd(entry, DELISTED)) : entry;
    }

    /** Why a symbol is not worth a request, if it is not. */
    public static Optional<String> refusal(Dataset dataset, String symbol) {
        AssetClass assetClass = dataset.symbolClass();
        if (!dataset.sendsSymbols() || assetClass == AssetClass.CRYPTO) {
            return Optional.empty();
        } else if (assetClass == AssetClass.OPTIONS) {
            return Optional.of("The data API refuses an adjusted contract that begins with a digit")
                    .filter(reason -> !symbol.isEmpty() && Character.isDigit(symbol.charAt(0)));
        } else if (PLACEHOLDER.matcher(symbol).matches()) {
            return Optional.of("This is a placeholder in Alpaca's list of assets, which the data API refuses"
                    + (symbol.endsWith(DELISTED) ? "; ask for " + listed(assetClass, symbol) : ""));
        }
        // BTCUSD could be a stock.
        return StringUtils.isAlpha(symbol) ? Optional.empty() : ofAnotherClass(dataset, symbol);
    }

    /** The remedy, for a stock symbol that looks like none. */
    public static Optional<String> ofAnotherClass(Dataset dataset, String symbol) {
        boolean contract = CONTRACT.matcher(symbol).matches();
        if (dataset.symbolClass() != AssetClass.STOCKS || !(contract || (isPair(symbol) && dataset != Dataset.NEWS))) {
            return Optional.empty();
        }
        String remedy = dataset.shape() == Shape.SERIES
                ? "set assetClass to " + (contract ? "options" : "crypto")
                : "give a stock's symbol";
        return Optional.of(symbol + " looks like " + (contract ? "an option contract: " : "a crypto pair: ") + remedy);
    }

    /** Fails if no symbol can be of the dataset's class. */
    static void requireOfClass(Dataset dataset, List<String> symbols) {
        if (!symbols.isEmpty()
                && symbols.stream()
                        .allMatch(symbol -> refusal(dataset, symbol).isPresent()
                                && ofAnotherClass(dataset, symbol).isPresent())) {
            throw TickyardException.invalid(
                    "symbols: " + ofAnotherClass(dataset, symbols.get(0)).orElseThrow());
        }
    }

    /** The last instant of a contract's last day; that of all time if the symbol does not tell. */
    public static long endOfExpiry(String contract) {
        Matcher parts = CONTRACT.matcher(contract);
        try {
            LocalDate day = LocalDate.parse(parts.matches() ? "20" + parts.group(1) : "", BASIC_ISO_DATE);
            return TimeRange.of(day, AssetClass.OPTIONS.zone()).end();
        } catch (DateTimeException e) {
            return Long.MAX_VALUE;
        }
    }

    public static Ranges afterExpiry(String contract) {
        return Ranges.ALL.minus(Ranges.of(new TimeRange(Long.MIN_VALUE, endOfExpiry(contract))));
    }

    /** The ways in which a table that is not Alpaca's may spell these. */
    public static List<String> spellings(String typed) {
        return TextLists.split(typed).stream()
                .flatMap(symbol -> {
                    String upper = upper(symbol);
                    return Stream.of(symbol, upper, upper.replace('-', '.'), upper.replace('-', '/'));
                })
                .distinct()
                .sorted()
                .toList();
    }

    private static boolean isPair(String symbol) {
        return QUOTE_CURRENCIES.stream()
                .anyMatch(quote ->
                        symbol.length() > 5 && symbol.endsWith(quote) && symbol.matches("[A-Z]{2,}[-/_]?" + quote));
    }

    private static String stock(String word) {
        String spelled = upper(PREFERRED_ON_THE_TAPE.matcher(word).replaceFirst("$1.PR$2"));
        return SHARE_CLASS
                .matcher(PREFERRED.matcher(spelled).replaceFirst("$1.PR$2"))
                .replaceFirst("$1.$2");
    }

    private static Stream<String> words(AssetClass assetClass, String item) {
        if (assetClass == AssetClass.STOCKS && SPACED_SHARE_CLASS.matcher(item).matches()) {
            throw TickyardException.invalid(
                    "symbols", item, "write a share class with a dot, as in BRK.B, and two symbols with a comma");
        }
        String joined = switch (assetClass) {
            case STOCKS, OPTIONS -> PADDED_CONTRACT.matcher(item).replaceAll("");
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
            case STOCKS -> stock(word);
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
