package io.tickyard.audit.rules;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.tickyard.extract.screen.AwaitedDays;
import io.tickyard.market.TimeRange;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong with a symbol's rows.
 *
 * @param date its trading day; of several, the first. A jump has the day of the new prices
 * @param times those of the rows that it is about, or of the session that lacks them
 * @param outcome null unless it has been fetched again
 * @param needsAlpaca whether it rests on Alpaca's replies, so that an audit without requests cannot see it
 * @param triedEarly whether it got its outcome while Alpaca might yet have sent the rows
 */
public record Finding(
        String symbol,
        LocalDate date,
        FindingKind kind,
        TimeRange times,
        String detail,
        @Nullable RepairOutcome outcome,
        boolean needsAlpaca,
        boolean triedEarly)
        implements Serializable {
    public static final Comparator<Finding> ORDER = Comparator.comparing(Finding::symbol)
            .thenComparing(Finding::date)
            .thenComparingLong(finding -> finding.times.start())
            .thenComparing(Finding::kind);

    private static final MathContext DIGITS = new MathContext(12);

    public enum FindingKind {
        MISSING_SESSION,
        SHORT_SESSION,
        DUPLICATE,
        BAD_BAR,
        OUTLIER,
        UNEXPLAINED_JUMP,
        STALE,
        OUTSIDE_SESSION;

        /** Whether such rows are wrong in themselves, so that nothing is lost if Alpaca has withdrawn them. */
        public boolean condemnsRows() {
            return this == OUTLIER || this == STALE || this == OUTSIDE_SESSION;
        }
    }

    public enum RepairOutcome {
        REPAIRED,
        /** Alpaca still sends the same. */
        CONFIRMED,
        /** Alpaca now has fewer rows for the day, or none to give, so the table's stayed. */
        KEPT
    }

    Finding(String symbol, LocalDate date, FindingKind kind, TimeRange times, String detail, boolean needsAlpaca) {
        this(symbol, date, kind, times, detail, null, needsAlpaca, false);
    }

    public Finding with(@Nullable RepairOutcome other) {
        return new Finding(symbol, date, kind, times, detail, other, needsAlpaca, false);
    }

    /** With the outcome of a repair that was made on this day. */
    public Finding tried(RepairOutcome other, LocalDate today) {
        return new Finding(symbol, date, kind, times, detail, other, needsAlpaca, mayComeLate() && isRecent(today));
    }

    /** Whether it is of rows that are lacking. Alpaca sends some days late. */
    public boolean mayComeLate() {
        return kind == FindingKind.MISSING_SESSION || kind == FindingKind.SHORT_SESSION;
    }

    public boolean isRecent(LocalDate today) {
        return today.isBefore(date.plusDays(AwaitedDays.DAYS));
    }

    /** Whether a repair is to fetch it. */
    @JsonIgnore
    public boolean isUnsettled() {
        return outcome == null || triedEarly;
    }

    /** What makes it the same fault as another, whatever its figures. */
    public record FaultKey(String symbol, LocalDate date, FindingKind kind, long start) {}

    public FaultKey place() {
        return new FaultKey(symbol, date, kind, times.start());
    }

    /** As people write a number, without an exponent or a double's noise. */
    static String text(double number) {
        return Double.isFinite(number)
                ? new BigDecimal(number, DIGITS).stripTrailingZeros().toPlainString()
                : String.valueOf(number);
    }
}
