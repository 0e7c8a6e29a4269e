package io.tickyard.uploads.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Asks ICU for the code page of text that is not Unicode. */
public final class CodePages {
    /** For ICU's names, what Windows writes. Given more to choose from, it errs on the few words of a table. */
    private static final Map<String, String> KNOWN = Map.of(
            "ISO-8859-1",
            "windows-1252",
            "windows-1252",
            "windows-1252",
            "windows-1251",
            "windows-1251",
            "Shift_JIS",
            "windows-31j",
            "GB18030",
            "GB18030",
            "Big5",
            "x-windows-950",
            "EUC-KR",
            "x-windows-949");

    private static final Pattern WORD = Pattern.compile("[\\x40-\\xFF]+");

    /** A sign, or a word of ASCII with an accent here and there. */
    private static final Pattern WESTERN =
            Pattern.compile("[\\x80-\\xBF]|(?!.*[\\x80-\\xFF]{3}).*[A-Za-z].*", Pattern.DOTALL);

    /** What ICU gives any code page in which the bytes are merely valid. */
    private static final int NO_SIGN = 10;

    private static final int LONGEST_WORD = 40;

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
        // ICU weighs prose, so it gets the words without the numbers around them, and often enough to count.
        List<String> words = WORD.matcher(new String(bytes, ISO_8859_1))
                .results()
                .map(MatchResult::group)
                .filter(word -> word.chars().anyMatch(c -> c > 0x7F))
                .map(word -> StringUtils.left(word, LONGEST_WORD))
                .distinct()
                .limit(1000)
                .toList();
        byte[] prose = (" " + String.join(" ", words) + " ").repeat(20).getBytes(ISO_8859_1);
        Charset charset = Stream.of(new CharsetDetector().setText(prose).detectAll())
                .filter(match -> match.getConfidence() > NO_SIGN)
                .flatMap(match -> Stream.ofNullable(KNOWN.get(match.getName())))
                .findFirst()
                .or(() -> Optional.of("windows-1252")
                        .filter(usual -> words.stream().allMatch(WESTERN.asMatchPredicate())))
                .map(Charset::forName)
                .orElseThrow(
                        () -> Unreadable.because(
                                "The file is not Unicode, and its words do not show its encoding. Save it as UTF-8,"
                                        + " or name the encoding in dialect.encoding, such as windows-1251, windows-1252 or GBK."));
        return Optional.of(new Guess(charset, new String(words.get(0).getBytes(ISO_8859_1), charset)));
    }
}
