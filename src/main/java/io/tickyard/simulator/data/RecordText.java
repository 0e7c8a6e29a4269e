package io.tickyard.simulator.data;

import java.time.LocalDate;

/** Writes one flat JSON record. Names and text values must need no escaping. */
final class RecordText {
    private final StringBuilder text = new StringBuilder(144);

    /** Starts the record with {@code t}, dropping trailing zeros from the fraction as Alpaca does. */
    RecordText(long time) {
        int second = (int) (Math.floorMod(time, Nanos.DAY) / Nanos.SECOND);
        text.append("{\"t\":\"").append(LocalDate.ofEpochDay(Math.floorDiv(time, Nanos.DAY)));
        twoDigits('T', second / 3600);
        twoDigits(':', second / 60 % 60);
        twoDigits(':', second % 60);
        fraction(Math.floorMod(time, Nanos.SECOND), Nanos.SECOND);
        text.append("Z\"");
    }

    RecordText text(String name, String value) {
        field(name).append('"').append(value).append('"');
        return this;
    }

    RecordText letter(String name, char value) {
        field(name).append('"').append(value).append('"');
        return this;
    }

    /** Writes each character as one element of a list of strings. */
    RecordText letters(String name, String values) {
        field(name).append('[');
        for (int i = 0; i < values.length(); i++) {
            text.append(i == 0 ? "\"" : ",\"").append(values.charAt(i)).append('"');
        }
        text.append(']');
        return this;
    }

    RecordText integer(String name, long value) {
        field(name).append(value);
        return this;
    }

    /** Writes at most eight decimals, and no point in a whole number. */
    RecordText decimal(String name, double value) {
        double magnitude = Math.abs(value);
        if (magnitude >= 1e9) {
            return integer(name, Math.round(value));
        }
        long scale = magnitude < 1e5 ? 100_000_000 : 1_000_000;
        long scaled = Math.round(magnitude * scale);
        field(name).append(value < 0 ? "-" : "").append(scaled / scale);
        fraction(scaled % scale, scale);
        return this;
    }

    String finish() {
        return text.append('}').toString();
    }

    private StringBuilder field(String name) {
        return text.append(",\"").append(name).append("\":");
    }

    private void twoDigits(char separator, int value) {
        text.append(separator).append((char) ('0' + value / 10)).append((char) ('0' + value % 10));
    }

    private void fraction(long numerator, long powerOfTen) {
        if (numerator == 0) {
            return;
        }
        int point = text.length();
        text.append(powerOfTen + numerator).setCharAt(point, '.');
        while (text.charAt(text.length() - 1) == '0') {
            text.setLength(text.length() - 1);
        }
    }
}
