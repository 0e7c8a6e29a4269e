package io.tickyard.query;

import com.google.common.io.Closer;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SparkTables;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.securities.SecurityDirectory;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;
import org.apache.iceberg.util.PropertyUtil;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.SqlBaseLexer;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.springframework.stereotype.Component;

/** The only way from a caller's SQL to Spark: parse, check, and resolve the very plan that was checked. */
@Component
final class Sql {
    private static final int LONGEST = 200_000;
    private static final int DEEPEST = 1000;
    private static final String SOURCE_OF_NO_ONE_TABLE = "query";

    private final Tables tables;
    private final TableCatalog catalog;
    private final SparkEngine spark;
    private final SecurityDirectory directory;

    /**
     * A query's rows, not yet computed, and where they come from.
     *
     * @param bytes the size of the tables that it names
     */
    record Prepared(Dataset<Row> rows, String source, long bytes) {}

    Sql(Tables tables, TableCatalog catalog, SparkEngine spark, SecurityDirectory directory) {
        this.catalog = catalog;
        this.spark = spark;
        this.directory = directory;
        this.tables = tables;
    }

    Prepared prepare(String text) {
        try (Closer held = Closer.create()) {
            return prepare(text, held);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** @param held keeps the snapshots that the query reads from expiring, and is to be closed once the rows have been read */
    Prepared prepare(String text, Closer held) {
        return parsed(text, plan -> resolve(plan, held));
    }

    /** Checks a query without looking at any table, and returns those that it names. */
    static Set<TableName> tablesOf(String text) {
        return parsed(text, SqlGuard::check).tables();
    }

    private static <T> T parsed(String text, Function<LogicalPlan, T> use) {
        if (text.length() > LONGEST) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "sql has " + text.length() + " characters, and the limit is " + LONGEST + ".");
        }
        requireShallow(text);
        try {
            return use.apply(parse(text.replaceFirst("^\\x{FEFF}", "")));
        } catch (AnalysisException e) {
            throw SqlErrors.of(e);
        } catch (StackOverflowError e) {
            throw new TickyardException(ErrorCode.INVALID_SQL, "The query is nested too deeply.");
        } catch (Exception | OutOfMemoryError e) {
            throw SqlErrors.behind(e, ErrorCode.INVALID_SQL).orElseGet(() -> TickyardException.from(e));
        }
    }

    /** At each open parenthesis the parser looks ahead to its end, so thousands take it half a minute to refuse. */
    private static void requireShallow(String text) {
        SqlBaseLexer lexer = new SqlBaseLexer(CharStreams.fromString(text.toUpperCase(Locale.ROOT)));
        lexer.removeErrorListeners();
        int depth = 0;
        for (int type = lexer.nextToken().getType();
                type != Token.EOF;
                type = lexer.nextToken().getType()) {
            depth += type == SqlBaseLexer.LEFT_PAREN ? 1 : type == SqlBaseLexer.RIGHT_PAREN ? -1 : 0;
            if (depth > DEEPEST) {
                throw new TickyardException(
                        ErrorCode.INVALID_SQL, "The query is nested too deeply: over " + DEEPEST + " parentheses.");
            }
        }
    }

    /** The session's own parser would first fill in {@code ${env:NAME}} and the like, and so hand out secrets. */
    private static LogicalPlan parse(String text) throws AnalysisException {
        try {
            return new SqlParser().parsePlan(text);
        } catch (Exception e) {
            if (e instanceof ParseException mistake
                    && !"INVALID_SQL_SYNTAX.UNSUPPORTED_SQL_STATEMENT".equals(mistake.getCondition())) {
                throw mistake;
            }
            // This parser knows none of Spark's commands, and has several ways of saying so.
            throw new TickyardException(ErrorCode.INVALID_SQL, SqlGuard.ONLY_QUERIES + ".");
        }
    }

    private Prepared resolve(LogicalPlan plan, Closer held) {
        // First, so that the snapshot which Spark chooses is a held one or a later one.
        List<Table> read = new ArrayList<>();
        SqlGuard.Reads reads = SqlGuard.check(plan);
        for (TableName name : reads.tables()) {
            if (name.equals(TableName.SECURITIES)) {
                directory.publish();
            }
            if (reads.travelsInTime()) {
                held.register(tables.holdHistory(name));
            }
            tables.open(name, null)
                    .ifPresent(open -> read.add(held.register(open).table()));
        }
        var session = (org.apache.spark.sql.classic.SparkSession) SparkTables.newSession(spark, catalog);
        session.conf().set("spark.sql.runSQLOnFiles", "false");
        Dataset<Row> rows = org.apache.spark.sql.classic.Dataset.ofRows(session, plan);
        return new Prepared(
                rows,
                source(read.stream().map(RowKind::of).toList()),
                read.stream().mapToLong(Sql::bytes).sum());
    }

    private static long bytes(Table table) {
        Snapshot current = table.currentSnapshot();
        return current == null
                ? 0
                : PropertyUtil.propertyAsLong(current.summary(), SnapshotSummary.TOTAL_FILE_SIZE_PROP, 0);
    }

    /** Rows that owe anything to simulated ones are simulated. */
    private static String source(List<RowKind> kinds) {
        Set<String> sources = kinds.stream().map(RowKind::source).collect(Collectors.toSet());
        if (sources.size() == 1 && !sources.contains("")) {
            return sources.iterator().next();
        }
        return kinds.stream().anyMatch(RowKind::isSimulated) ? "simulator" : SOURCE_OF_NO_ONE_TABLE;
    }
}
