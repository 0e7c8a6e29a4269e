package io.tickyard.errors;

/** The stable names of what a job or a stream warns of. They are stored, so none is ever removed. */
public enum WarningCode implements Code {
    // Extractions and tables
    END_MOVED,
    SYMBOLS_REJECTED,
    SYMBOLS_EMPTY,
    SYMBOL_AMBIGUOUS,
    MALFORMED_RECORDS,
    ROWS_REORDERED,
    ROWS_OVERLAP,
    TABLE_EXISTS,
    SYMBOL_REUSED,
    SYMBOL_RENAMED,
    NAMES_UNCONFIRMED,
    HISTORY_KEPT,
    HISTORY_SHORTENED,
    OUTSIDE_COVERAGE,
    SESSIONS_MISSING,
    BARS_INCONSISTENT,

    // Sessions, resampling and adjustment
    PERIODS_PARTIAL,
    ADJUSTMENT_DOUBTFUL,
    ACTIONS_AFTER_ASOF,

    // Audits and checks
    AUDIT_FINDINGS,
    AUDIT_PARTIAL,
    ASSUMPTIONS_BROKEN,

    // Uploaded files
    ENCODING_GUESSED,
    LINES_SKIPPED,
    NO_HEADER,
    NO_ROWS,
    DECIMAL_MARK_ASSUMED,
    SPREADSHEET_DAMAGE,
    NANOSECONDS_CUT,
    COLUMN_KEPT_AS_TEXT,
    COLUMNS_RENAMED,
    COLUMNS_LEFT_OUT,
    COLUMNS_EMPTY,
    YEAR_ASSUMED,
    LAYOUT_ASSUMED,

    // Candles
    NO_CANDLES,
    TRADES_DROPPED,
    SYMBOLS_ALIKE,
    SIZES_MISSING,
    CONDITIONS_IGNORED,
    ZONE_IGNORED,
    WIDTH_AMBIGUOUS,
    ZERO_PRICES,
    TRADES_REPEATED,

    // Streams
    RECONNECTING,
    GAP_UNFILLED,
    MESSAGES_REJECTED,
    RECORDS_LOST,
    PINOT_UNAVAILABLE
}
