package io.tickyard.storage.series;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Merge;
import io.tickyard.storage.sorting.SortedRun;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lays changes over stored rows. Where a change shares its symbol and time with other rows, a rule says which stand. */
final class ChangeOverlay implements Fold {
    /** The last column, which only changes have a value in. What that means is the rule's affair. */
    static final ColumnSpec CHANGE = new ColumnSpec("$change", ValueType.LONG);

    private final List<ColumnSpec> columns;
    private final Rule rule;

    /** The rows of the last symbol and time, of which more may come. */
    private Batch open;

    interface Rule {
        /** Of the rows of one symbol and time, those that stand, in their order. Stored rows come before changes. */
        List<Integer> choose(Batch rows, int first, int firstChange, int end);
    }

    private ChangeOverlay(List<ColumnSpec> columns, Rule rule) {
        this.columns = columns;
        this.rule = rule;
        this.open = new Batch(withChange(columns));
    }

    /** @param changes by symbol and time, with the columns of {@link #withChange} */
    static Batches of(Batches.Source stored, Batches.Source changes, List<ColumnSpec> columns, Rule rule)
            throws IOException {
        List<ColumnSpec> all = withChange(columns);
        Batches.Source unchanged = () -> stored.open().map(rows -> shaped(rows, all, rows::find));
        return new ChangeOverlay(columns, rule)
                .over(Merge.of(
                        List.of(new SortedRun(Bounds.ALL, 0, unchanged), new SortedRun(Bounds.ALL, 0, changes)), all));
    }

    static List<ColumnSpec> withChange(List<ColumnSpec> columns) {
        return Stream.concat(columns.stream(), Stream.of(CHANGE)).toList();
    }

    /** As many rows, of the columns that are found by these names, and else of nulls. */
    static Batch shaped(Batch rows, List<ColumnSpec> columns, Function<String, Optional<BatchColumn>> find) {
        return new Batch(
                columns,
                columns.stream()
                        .map(column -> find.apply(column.name())
                                .filter(found -> found.type() == column.type())
                                .orElseGet(() -> BatchColumn.ofNulls(column.type(), rows.rows())))
                        .toList(),
                rows.rows());
    }

    @Override
    public List<ColumnSpec> columns() {
        return columns;
    }

    @Override
    public void take(Batch rows, Batch made) {
        open.add(rows, 0, rows.rows());
        int last = startOfTie(new KeyColumns(open), open.rows() - 1);
        if (last > 0) {
            pass(last, made);
            open = open.copy(last, open.rows());
        }
    }

    @Override
    public void finish(Batch made) {
        pass(open.rows(), made);
    }

    private void pass(int end, Batch made) {
        KeyColumns keys = new KeyColumns(open);
        BatchColumn changes = open.column(CHANGE.name());
        int passed = 0;
        for (int row = 0; row < end; row = Math.max(row + 1, passed)) {
            if (!changes.isNull(row)) {
                int first = startOfTie(keys, row);
                made.add(open, passed, first);
                passed = row + 1;
                while (passed < end && tie(keys, row, passed)) {
                    passed++;
                }
                rule.choose(open, first, row, passed).forEach(chosen -> made.add(open, chosen, chosen + 1));
            }
        }
        made.add(open, passed, end);
    }

    private static int startOfTie(KeyColumns keys, int row) {
        int first = row;
        while (first > 0 && tie(keys, first - 1, row)) {
            first--;
        }
        return first;
    }

    private static boolean tie(KeyColumns keys, int one, int other) {
        return keys.instant(one) == keys.instant(other) && Objects.equals(keys.symbol(one), keys.symbol(other));
    }
}
