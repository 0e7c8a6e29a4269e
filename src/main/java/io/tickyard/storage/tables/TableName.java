package io.tickyard.storage.tables;

import io.tickyard.errors.TickyardException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The name of a table. It is safe in a path and, in back quotes, in SQL. */
public record TableName(String text) {
    private static final Pattern FORM = Pattern.compile("[a-z][a-z0-9_]{0,62}");

    /** In SQL, {@code name.history} must not be taken for a table of one of Spark's catalogs. */
    private static final Set<String> RESERVED = Set.of(TableCatalog.NAME, "spark_catalog", "global_temp");

    private static final String OF_THE_LIST = "_securities";

    /** The copy of the list of securities. No request can write to it. */
    public static final TableName SECURITIES = new TableName(OF_THE_LIST);

    public TableName {
        if (!isValid(text) && !text.equals(OF_THE_LIST)) {
            throw new IllegalArgumentException("Not a table's name: " + text);
        }
    }

    /** Case does not matter, as in SQL. */
    public static TableName parse(String field, String typed) {
        return of(typed)
                .orElseThrow(() -> TickyardException.invalid(
                        field,
                        typed,
                        RESERVED.contains(fold(typed))
                                ? "that name is reserved; choose another"
                                : "use up to 63 letters, digits and underscores, a letter first, such as daily_bars"));
    }

    /** Empty if no table can have that name. */
    public static Optional<TableName> of(String typed) {
        return Optional.of(fold(typed)).filter(TableName::isValid).map(TableName::new);
    }

    /** The same for SQL and the catalog, which also have {@link #SECURITIES}. */
    public static Optional<TableName> toRead(String typed) {
        return fold(typed).equals(OF_THE_LIST) ? Optional.of(SECURITIES) : of(typed);
    }

    private static String fold(String typed) {
        return typed.strip().toLowerCase(Locale.ROOT);
    }

    private static boolean isValid(String text) {
        return FORM.matcher(text).matches() && !RESERVED.contains(text);
    }

    @Override
    public String toString() {
        return text;
    }
}
