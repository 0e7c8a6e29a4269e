package io.tickyard.simulator.data;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.regex.Pattern;

/** An asset class: how its symbols are spelled, and the zone that its days begin in. */
public enum Asset {
    STOCK("[A-Z][A-Z0-9]*(\\.[A-Z0-9]+){0,2}", "America/New_York"),
    OPTION("[A-Z]{1,5}\\d{6,7}[CP]\\d{8}", "America/New_York"),
    CRYPTO("[A-Z]+x?/[A-Z]+", "Z");

    private final Pattern spelling;
    private final ZoneId zone;

    Asset(String spelling, String zone) {
        this.spelling = Pattern.compile(spelling);
        this.zone = ZoneId.of(zone);
    }

    public boolean isWellFormed(String symbol) {
        return spelling.matcher(symbol).matches();
    }

    public LocalDate dateOf(long time) {
        return LocalDate.ofInstant(Nanos.toInstant(time), zone);
    }

    public long startOf(LocalDate date) {
        return Nanos.of(date.atStartOfDay(zone).toInstant());
    }
}
