package io.tickyard.uploads.syntax;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.io.ByteOrderMark;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file's bytes into text. Without a byte-order mark or a given encoding, the choice waits for the first byte
 * outside ASCII, which can lie gigabytes in.
 */
public final class TextDecoder extends Reader {
    /** Stands for bytes that the encoding does not have. It is a noncharacter, so no real text holds it. */
    static final char UNDECODABLE = '\uFFFF';

    private static final int WINDOW = 256 * 1024;
    private static final int WIDE_TEXT_PROBE = 64;
    private static final List<ByteOrderMark> MARKS = List.of(
            ByteOrderMark.UTF_32LE,
            ByteOrderMark.UTF_32BE,
            ByteOrderMark.UTF_8,
            ByteOrderMark.UTF_16LE,
            ByteOrderMark.UTF_16BE);

    private final BufferedInputStream in;
    private final byte[] bytes = new byte[64 * 1024];
    private @Nullable Reader decoded;
    private CodePages.@Nullable Guess guess;
    private final Charset unlessGuessed;

    public TextDecoder(BufferedInputStream in, @Nullable Charset given) throws IOException {
        this.in = in;
        Charset marked = takeMark(in);
        Charset known = marked != null ? marked : given != null ? given : wideText(in);
        this.decoded = known == null ? null : decode(in, known);
        this.unlessGuessed = known == null ? UTF_8 : known;
    }

    /** That of the text so far. */
    public Charset charset() {
        return guess == null ? unlessGuessed : guess.charset();
    }

    /** The code page, if the text so far was not Unicode and one had to be chosen. */
    public Optional<CodePages.Guess> guess() {
        return Optional.ofNullable(guess);
    }

    @Override
    public int read(char[] into, int at, int length) throws IOException {
        if (decoded != null) {
            return decoded.read(into, at, length);
        }
        in.mark(WINDOW);
        int count = in.readNBytes(bytes, 0, Math.min(length, bytes.length));
        for (int i = 0; i < count; i++) {
            if (bytes[i] < 0) {
                in.reset();
                byte[] window = in.readNBytes(WINDOW);
                in.reset();
                guess = CodePages.guess(window).orElse(null);
                decoded = decode(in, charset());
                return decoded.read(into, at, length);
            }
            into[at + i] = (char) bytes[i];
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    private static @Nullable Charset takeMark(BufferedInputStream in) throws IOException {
        for (ByteOrderMark mark : MARKS) {
            if (Decompression.startsWith(
                    in, IntStream.range(0, mark.length()).map(mark::get).toArray())) {
                in.skipNBytes(mark.length());
                return Charset.forName(mark.getCharsetName());
            }
        }
        return null;
    }

    /** UTF-16 without a mark shows in the zero half of each ASCII character. */
    private static @Nullable Charset wideText(BufferedInputStream in) throws IOException {
        in.mark(WIDE_TEXT_PROBE);
        byte[] first = in.readNBytes(WIDE_TEXT_PROBE);
        in.reset();
        int[] zeros = new int[2];
        for (int i = 0; i < first.length; i++) {
            zeros[i % 2] += first[i] == 0 ? 1 : 0;
        }
        if (Math.min(zeros[0], zeros[1]) > 0 || Math.max(zeros[0], zeros[1]) <= first.length / 4) {
            return null;
        }
        return zeros[0] > 0 ? UTF_16BE : UTF_16LE;
    }

    private static Reader decode(InputStream in, Charset charset) {
        return new InputStreamReader(
                in,
                charset.newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(String.valueOf(UNDECODABLE)));
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
