package io.tickyard.storage.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Text being put together as UTF-8. */
final class TextBuffer {
    private static final int LONGEST_NUMBER = 20;

    private byte[] bytes = new byte[1024];
    private int length;

    int length() {
        return length;
    }

    void add(String text) {
        add(text.getBytes(UTF_8));
    }

    void add(byte[] text) {
        makeRoom(text.length);
        if (text.length == 1) {
            bytes[length] = text[0];
        } else {
            System.arraycopy(text, 0, bytes, length, text.length);
        }
        length += text.length;
    }

    void addLetter(char ascii) {
        makeRoom(1);
        bytes[length++] = (byte) ascii;
    }

    void addNumber(long number) {
        makeRoom(LONGEST_NUMBER);
        length = NumberOutput.outputLong(number, bytes, length);
    }

    /** A number that is not negative, with zeros in front. */
    void addDigits(int number, int digits) {
        makeRoom(digits);
        for (int i = digits - 1, rest = number; i >= 0; i--, rest /= 10) {
            bytes[length + i] = (byte) ('0' + rest % 10);
        }
        length += digits;
    }

    void dropLast(int count) {
        length -= count;
    }

    byte fromEnd(int place) {
        return bytes[length - place];
    }

    private void makeRoom(int more) {
        if (more > bytes.length - length) {
            bytes = Arrays.copyOf(bytes, Math.max(length + more, 2 * bytes.length));
        }
    }

    void moveTo(OutputStream out) throws IOException {
        out.write(bytes, 0, length);
        length = 0;
    }
}
