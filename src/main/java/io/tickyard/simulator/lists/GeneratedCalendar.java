package io.tickyard.simulator.lists;

import io.tickyard.simulator.data.Nanos;
import io.tickyard.simulator.data.Row;
import io.tickyard.simulator.data.Series;
import io.tickyard.simulator.data.Span;
import io.tickyard.simulator.data.TradingCalendar;
import java.time.LocalDate;
import java.util.function.Predicate;

/** The days on which the generated stocks trade, up to the end of 2029. Each settles on the next. */
record GeneratedCalendar() implements Series<Row> {
    private static final LocalDate LAST_DAY = LocalDate.of(2029, 12, 31);

    @Override
    public boolean scan(Span span, Predicate<Row> sink) {
        long first = Math.max(0, span.from() + Nanos.DAY - 1) / Nanos.DAY;
        return span.walk(first, Math.min(LAST_DAY.toEpochDay(), span.to() / Nanos.DAY), epochDay -> {
            LocalDate day = LocalDate.ofEpochDay(epochDay);
            return !TradingCalendar.isOpen(day) || sink.test(row(day));
        });
    }

    private static Row row(LocalDate day) {
        LocalDate settled = day.plusDays(1)
                .datesUntil(day.plusDays(9))
                .filter(TradingCalendar::isOpen)
                .findFirst()
                .orElseThrow();
        int close = TradingCalendar.closingHour(day);
        return new Row(
                "",
                day.toEpochDay() * Nanos.DAY,
                1,
                "{\"close\":\"" + close + ":00\",\"date\":\"" + day + "\",\"open\":\"09:30\",\"session_close\":\""
                        + (close + 4) + "00\"," + "\"session_open\":\"0400\",\"settlement_date\":\"" + settled + "\"}");
    }
}
