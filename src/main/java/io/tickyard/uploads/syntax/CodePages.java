package io.tickyard.uploads.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import io.tickyard.errors.TickyardException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Asks ICU for the code page of text that is not Unicode. It needs several words, so where it has no answer their shape decides. */
public final class CodePages {
    /** For ICU's names, what Windows writes. Given more to choose from, it errs on a table's few words, and takes most for Latin. */
    private static final Map<String, String> KNOWN = Map.of(
            "Shift_JIS",
            "windows-31j",
            "GB18030",
            "GB18030",
            "Big5",
            "x-windows-950",
            "EUC-KR",
            "x-windows-949",
            "windows-1251",
            "windows-1251");

    /** What ICU gives any code page in which the bytes are merely valid. */
    private static final int NO_SIGN = 10;

    private static final int LONGEST_WORD = 40;
    private static final Pattern WORD = Pattern.compile("(?:[\\x81-\\xFE][\\x40-\\x7E]|[A-Za-z\\x80-\\xFF])+");

    /** Pairs of bytes, of which one starts as only rare signs of the others do. A Western quote, dash or letter before a letter is none. */
    private static final String JAPANESE_PAIR = "[\\x81-\\x9F\\xE0-\\xFC][\\x40-\\xFC]";

    private static final Pattern JAPANESE = Pattern.compile(
            "(?:[A-Za-z\\xA1-\\xDF]|" + JAPANESE_PAIR + ")*?"
                    + "(?![\\x84\\x85\\x8A\\x8C\\x8E\\x91-\\x97\\x99\\x9A\\x9C\\x9E\\x9F][A-Za-z\\xC0-\\xFF])[\\x81-\\x9F][\\x40-\\xFC].*",
            Pattern.DOTALL);

    /** Capitals, or small letters after any. A lone letter fits Western text too, but Russian exchanges mark a trade's side so. */
    private static final Pattern CYRILLIC =
            Pattern.compile("[«„“№]?(?:[А-ЯЁЄІЇҐЎ]{2,}|[А-ЯЁЄІЇҐЎа-яёєіїґў][а-яёєіїґў]+|[КПкп])[»“”…]?");

    /** A sign, or a word of ASCII with an accent here and there. */
    private static final Pattern WESTERN =
            Pattern.compile("[\\x80-\\xBF]|(?!.*[\\x80-\\xFF]{3}).*[A-Za-z].*", Pattern.DOTALL);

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
        if (unicode.chars().filter(c -> c > 0x7F && c != '\uFFFD').count() > invalid) {
            return Optional.empty();
        }
        List<String> words = WORD.matcher(new String(bytes, ISO_8859_1))
                .results()
                .map(MatchResult::group)
                .filter(word -> word.chars().anyMatch(c -> c > 0x7F))
                .map(word -> StringUtils.left(word, LONGEST_WORD))
                .distinct()
                .limit(1000)
                .toList();
        // ICU weighs prose, so it gets the words without the numbers around them, and often enough to count.
        byte[] prose = (" " + String.join(" ", words) + " ").repeat(20).getBytes(ISO_8859_1);
        String name = Stream.of(new CharsetDetector().setText(prose).detectAll())
                .filter(match -> match.getConfidence() > NO_SIGN)
                .flatMap(match -> Stream.ofNullable(KNOWN.get(match.getName())))
                .findFirst()
                .orElseGet(() -> byShape(words));
        return Optional.of(new Guess(Charset.forName(name), decode(words.get(0), name)));
    }

    private static String byShape(List<String> words) {
        if (words.stream().anyMatch(JAPANESE.asMatchPredicate())
                && words.stream().noneMatch(word -> decode(word, "windows-31j").contains("\uFFFD"))) {
            return "windows-31j";
        }
        long cyrillic = words.stream()
                .filter(word -> CYRILLIC.matcher(decode(word, "windows-1251")).matches())
                .count();
        long western = words.stream().filter(WESTERN.asMatchPredicate()).count();
        if (2 * Math.max(cyrillic, western) < words.size()) {
            throw TickyardException.unreadable(
                    "The file is not Unicode, and its words do not show its encoding. Save it as UTF-8,"
                            + " or name the encoding in dialect.encoding, such as windows-1251, windows-1252 or GBK.");
        }
        return cyrillic >= western ? "windows-1251" : "windows-1252";
    }

    /** @param bytes one in each character */
    private static String decode(String bytes, String charset) {
        return new String(bytes.getBytes(ISO_8859_1), Charset.forName(charset));
    }
}
