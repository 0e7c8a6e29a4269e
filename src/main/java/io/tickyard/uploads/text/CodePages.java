package io.tickyard.uploads.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.errors.TickyardException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Tells UTF-8, Shift-JIS, Windows-1251 and Windows-1252 apart by the shape of words. Statistical detectors need sentences, and a
 * file of trades may hold one name.
 */
public final class CodePages {
    private static final Charset CYRILLIC = Charset.forName("windows-1251");
    private static final Charset WESTERN = Charset.forName("windows-1252");

    private static final Charset JAPANESE = Charset.forName("windows-31j");

    /** What two bytes of Shift-JIS may be in Windows-1252 without showing anything: a quote, a dash or a letter, before a letter. */
    private static final Pattern WESTERN_PAIR = Pattern.compile("[‘’“”„–—…•™ŠšŒœŽžŸ][A-Za-zÀ-ÿ]");

    private static final Pattern WORD = Pattern.compile("[A-Za-z\\x{80}-\\x{10FFFF}&&[^\\u00A0]]+");
    private static final Pattern CYRILLIC_WORD =
            Pattern.compile("[«„“№]?(?:[А-ЯЁЄІЇҐЎ]+|[А-ЯЁЄІЇҐЎ]?[а-яёєіїґў]+)[»“”…]?");
    private static final Pattern WESTERN_WORD =
            Pattern.compile("(?!.*\\uFFFD)(?:(?!.*[^A-Za-z]{3})(?=.*[A-Za-z]).*|.)");
    private static final int LONGEST_WORD = 40;

    /** A lone letter fits both code pages, but Russian exchanges mark a trade's side with these. */
    private static final Pattern BUY_OR_SELL = Pattern.compile("[КПкп]");

    /** A code page, and a word as it reads in it, by which a person can check the choice. */
    public record Guess(Charset charset, String example) {}

    private CodePages() {}

    /** Empty if the bytes are UTF-8, or mostly so. They must not be all ASCII. */
    static Optional<Guess> guess(byte[] bytes) {
        // The last character may have been cut in two by the end of the window.
        String unicode = new String(bytes, UTF_8);
        long invalid = unicode.chars()
                .limit(unicode.length() - 1L)
                .filter(c -> c == '\uFFFD')
                .count();
        long valid = unicode.chars().filter(c -> c > 0x7F && c != '\uFFFD').count();
        if (valid > invalid) {
            return Optional.empty();
        }
        if (isJapanese(bytes)) {
            return Optional.of(new Guess(JAPANESE, foreignWords(bytes, JAPANESE).get(0)));
        }
        List<String> cyrillic = foreignWords(bytes, CYRILLIC);
        List<String> western = foreignWords(bytes, WESTERN);
        long asCyrillic = count(cyrillic, CYRILLIC_WORD);
        long asWestern = count(western, WESTERN_WORD);
        if (2 * Math.max(asCyrillic, asWestern) < western.size()) {
            throw Unreadable.because(
                    "The file is not text in UTF-8, UTF-16, Shift-JIS, Windows-1251 or Windows-1252. Save it as"
                            + " UTF-8, or name its encoding in dialect.encoding, such as GBK, Big5 or EUC-KR.");
        }
        if (asCyrillic > 0 && asCyrillic == asWestern && !cyrillic.stream().allMatch(BUY_OR_SELL.asMatchPredicate())) {
            throw Unreadable.because(
                    "The file is not Unicode, and its encoding is ambiguous: " + TickyardException.quote(western.get(0))
                            + " in windows-1252 is " + TickyardException.quote(cyrillic.get(0))
                            + " in windows-1251. Set dialect.encoding, or save it as UTF-8.");
        }
        if (asCyrillic > 0 && asCyrillic >= asWestern) {
            return Optional.of(new Guess(CYRILLIC, cyrillic.get(0)));
        }
        return Optional.of(new Guess(WESTERN, western.isEmpty() ? "" : western.get(0)));
    }

    /** All of it is Shift-JIS, and some character starts with a byte that the others use only for rare signs. */
    private static boolean isJapanese(byte[] bytes) {
        String text = new String(bytes, JAPANESE);
        if (text.lastIndexOf('\uFFFD', text.length() - 2) >= 0) {
            return false;
        }
        for (int at = 0; at < bytes.length - 1; at++) {
            int lead = Byte.toUnsignedInt(bytes[at]);
            boolean rare = lead > 0x80 && lead < 0xA0;
            if (rare && !WESTERN_PAIR.matcher(new String(bytes, at, 2, WESTERN)).matches()) {
                return true;
            }
            at += rare || lead >= 0xE0 ? 1 : 0;
        }
        return false;
    }

    private static List<String> foreignWords(byte[] bytes, Charset charset) {
        return WORD.matcher(new String(bytes, charset))
                .results()
                .map(MatchResult::group)
                .filter(word -> word.chars().anyMatch(c -> c > 0x7F))
                .map(word -> word.substring(0, Math.min(word.length(), LONGEST_WORD)))
                .toList();
    }

    private static long count(List<String> words, Pattern shape) {
        return words.stream().filter(shape.asMatchPredicate()).count();
    }
}
