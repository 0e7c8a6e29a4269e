package io.tickyard.query;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ILike;
import org.apache.spark.sql.catalyst.expressions.Like;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.MultiLikeBase;
import org.apache.spark.sql.catalyst.expressions.RLike;
import org.apache.spark.sql.catalyst.parser.AstBuilder;
import org.apache.spark.sql.catalyst.parser.CatalystSqlParser;
import org.apache.spark.sql.catalyst.parser.SqlBaseParser;
import org.apache.spark.sql.types.DataTypes;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Spark's parser of queries, which also puts a {@link TrialMatch} before each pattern that could backtrack. It does that
 * while it parses, since Spark works some constants out even then.
 */
final class SqlParser extends CatalystSqlParser {
    private static final Set<String> OF_REGEXES = SqlFunctions.words("""
            regexp regexp_like rlike regexp_count regexp_extract regexp_extract_all regexp_instr regexp_replace
            regexp_substr split str_to_map""");

    private static final char USUAL_ESCAPE = '\\';

    private final AstBuilder builder = new AstBuilder() {
        @Override
        public Expression visitPredicated(SqlBaseParser.PredicatedContext context) {
            return guard(super.visitPredicated(context));
        }
    };

    @Override
    public AstBuilder astBuilder() {
        return builder;
    }

    private static Expression guard(Expression parsed) {
        Expression node = parsed.mapChildren(SqlParser::guard);
        List<Expression> parts = new ArrayList<>(CollectionConverters.asJava(node.children()));
        Optional<TrialMatch.Syntax> syntax = syntaxOf(node, parts);
        if (syntax.isEmpty() || parts.isEmpty() || parts.get(0) instanceof TrialMatch) {
            return node;
        }
        patternsOf(node, parts).stream()
                .filter(pattern -> mayBacktrack(pattern, syntax.get()))
                .forEach(pattern -> parts.set(0, new TrialMatch(parts.get(0), pattern, syntax.get())));
        return node.withNewChildren(CollectionConverters.asScala(parts).toSeq());
    }

    /** Empty unless it matches its first part with a pattern. */
    private static Optional<TrialMatch.Syntax> syntaxOf(Expression node, List<Expression> parts) {
        String function = nameOf(node);
        if (node instanceof RLike || OF_REGEXES.contains(function)) {
            return Optional.of(TrialMatch.Syntax.REGEX);
        } else if (node instanceof Like like) {
            return Optional.of(new TrialMatch.Syntax(like.escapeChar(), false));
        } else if (node instanceof ILike like) {
            return Optional.of(new TrialMatch.Syntax(like.escapeChar(), true));
        } else if (node instanceof MultiLikeBase || function.matches("i?like")) {
            String escape = parts.size() > 2 ? parts.get(2).toString() : "";
            return Optional.of(new TrialMatch.Syntax(
                    escape.length() == 1 ? escape.charAt(0) : USUAL_ESCAPE, function.equals("ilike")));
        }
        return Optional.empty();
    }

    private static List<Expression> patternsOf(Expression node, List<Expression> parts) {
        return node instanceof MultiLikeBase several
                ? CollectionConverters.asJava(several.patterns()).stream()
                        .<Expression>map(pattern -> new Literal(pattern, DataTypes.StringType))
                        .toList()
                : parts.stream()
                        .skip(1)
                        .limit(nameOf(node).equals("str_to_map") ? 2 : 1)
                        .toList();
    }

    private static String nameOf(Expression node) {
        return node instanceof UnresolvedFunction call ? call.nameParts().last().toLowerCase(Locale.ROOT) : "";
    }

    /** A plain pattern stays as it is, so that it costs nothing more and can still rule files out. */
    private static boolean mayBacktrack(Expression pattern, TrialMatch.Syntax syntax) {
        boolean isLike = syntax.escape() != null;
        return !(pattern instanceof Literal literal)
                || CharMatcher.anyOf(isLike ? "%" : "*+?{|").countIn(String.valueOf(literal.value()))
                        > (isLike ? 2 : 1);
    }
}
