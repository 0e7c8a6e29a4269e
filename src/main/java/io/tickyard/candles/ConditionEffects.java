package io.tickyard.candles;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.TextDictionary;
import io.tickyard.storage.columns.ValueType;
import java.util.BitSet;
import org.apache.spark.unsafe.types.UTF8String;

/** Applies {@link Conditions} to batches of trades. They have few distinct conditions, so each is judged once. */
final class ConditionEffects {
    private static final int MOST_REMEMBERED = 1024;
    private static final UTF8String TAPE_C = UTF8String.fromString("C");

    private final boolean daily;
    private final TextDictionary seen = new TextDictionary(MOST_REMEMBERED);

    /** For each entry, its effect on other tapes and on tape C. */
    private final int[] known = new int[2 * MOST_REMEMBERED];

    ConditionEffects(boolean daily) {
        this.daily = daily;
    }

    void dropVoid(BatchColumn updates, BitSet kept, TradeCounts counts) {
        for (int row = 0; row < updates.rows() && updates.offsets()[updates.rows()] > updates.offsets()[row]; row++) {
            if (updates.length(row) > 0 && kept.get(row) && Conditions.isVoid(text(updates, row))) {
                kept.clear(row);
                counts.drop(TradeCounts.Drop.VOID, 1);
            }
        }
    }

    /** The bits of each trade. One that changes nothing is dropped. */
    BatchColumn of(Batch trades, BitSet kept, TradeCounts counts) {
        BatchColumn tapes = trades.column("tape");
        BatchColumn conditions =
                trades.find("conditions").orElseGet(() -> BatchColumn.ofNulls(ValueType.TEXT, trades.rows()));
        long[] effects = new long[trades.rows()];
        for (int row = 0; row < effects.length; row++) {
            int tape = tapes.length(row);
            int effect = tape == 0 || Character.isDigit(tapes.bytes()[tapes.offsets()[row]])
                    ? Conditions.EVERYTHING
                    : effect(conditions, row, tape == 1 && tapes.bytes()[tapes.offsets()[row]] == 'C');
            if (effect == Conditions.BY_RULES && kept.get(row)) {
                kept.clear(row);
                counts.drop(TradeCounts.Drop.CONDITIONS, 1);
            }
            effects[row] = effect;
        }
        return BatchColumn.ofNumbers(ValueType.LONG, new BitSet(), effects);
    }

    private int effect(BatchColumn conditions, int row, boolean onTapeC) {
        int entry = seen.indexOf(conditions, row);
        int place = 2 * entry + (onTapeC ? 1 : 0);
        if (entry >= 0 && known[place] != 0) {
            return known[place];
        }
        int effect = Conditions.BY_RULES
                | Conditions.effect(text(conditions, row), onTapeC ? TAPE_C : UTF8String.EMPTY_UTF8, daily);
        if (entry >= 0) {
            known[place] = effect;
        }
        return effect;
    }

    private static UTF8String text(BatchColumn column, int row) {
        return UTF8String.fromBytes(column.bytes(), column.offsets()[row], column.length(row));
    }
}
