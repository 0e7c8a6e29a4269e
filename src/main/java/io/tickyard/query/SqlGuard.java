package io.tickyard.query;

import io.tickyard.engine.scan.SparkTables;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.tables.TableName;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.sql.catalyst.analysis.RelationTimeTravel;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.analysis.UnresolvedGenerator;
import org.apache.spark.sql.catalyst.analysis.UnresolvedRelation;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTableValuedFunction;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import org.jspecify.annotations.Nullable;
import scala.Product;
import scala.collection.Iterable;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Lets a parsed query through only if every node of it is on a list. It runs before anything is resolved, since Spark
 * opens files and runs commands while it resolves. It follows every field of a node, and not only its children: common
 * table expressions, subqueries and window definitions hide in the others.
 */
final class SqlGuard {
    static final String ONLY_QUERIES = "Only a query that reads tables is allowed";

    private static final String CATALYST = "org.apache.spark.sql.catalyst.";

    private static final String PLANS = """
            Aggregate Distinct Except Filter Generate GlobalLimit Intersect Join LateralJoin LocalLimit LocalRelation
            Offset OneRowRelation PipeOperator Pivot Project RelationTimeTravel ResolvedInlineTable Sample Sort
            SubqueryAlias Union Unpivot UnresolvedHaving UnresolvedInlineTable UnresolvedRelation
            UnresolvedSubqueryColumnAliases UnresolvedTableValuedFunction UnresolvedTVFAliases UnresolvedWith
            WithWindowDefinition""";

    private static final String EXPRESSIONS = """
            Add AggregateExpression Alias And AnyValue AttributeReference BitwiseAnd BitwiseNot BitwiseOr BitwiseXor
            CaseWhen Cast Coalesce Concat CreateNamedStruct Cube CurrentDate CurrentRow$ CurrentTimestamp Divide
            EqualNullSafe EqualTo Exists First GreaterThan GreaterThanOrEqual GroupingSets ILike In InSubquery
            IntegralDivide IsNotNull IsNull LambdaFunction Last LateralSubquery LessThan LessThanOrEqual Like LikeAll
            LikeAny ListQuery Literal Lower MultiAlias Multiply NamePlaceholder$ Not NotLikeAll NotLikeAny Or Overlay
            PipeExpression Remainder RLike Rollup ScalarSubquery ShiftLeft ShiftRight ShiftRightUnsigned SortOrder
            SpecifiedWindowFrame StringLocate StringTrim StringTrimLeft StringTrimRight Substring Subtract TimestampAdd
            TimestampDiff UnaryMinus UnaryPositive UnboundedFollowing$ UnboundedPreceding$ UnresolvedAlias
            UnresolvedAttribute UnresolvedExtractValue UnresolvedFunction UnresolvedGenerator
            UnresolvedNamedLambdaVariable UnresolvedOrdinal UnresolvedPipeAggregateOrdinal UnresolvedStar
            UnresolvedStarExceptOrReplace UnresolvedWindowExpression UnspecifiedFrame$ WindowExpression
            WindowSpecDefinition""";

    private static final Set<String> NODES = SqlFunctions.words(PLANS, EXPRESSIONS);

    private final Set<TableName> named = new HashSet<>();
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    /** @param tables the names that a query reads from. Some may be its own common table expressions */
    record Reads(Set<TableName> tables, boolean travelsInTime) {}

    private SqlGuard() {}

    static Reads check(LogicalPlan query) {
        SqlGuard guard = new SqlGuard();
        guard.visit(query);
        return new Reads(guard.named, guard.seen.stream().anyMatch(RelationTimeTravel.class::isInstance));
    }

    private void visit(@Nullable Object part) {
        if (part instanceof TreeNode<?> node) {
            if (!seen.add(node)) {
                return;
            }
            check(node);
        }
        if (part instanceof Iterable<?> items) {
            CollectionConverters.asJava(items).forEach(this::visit);
        } else if (part instanceof Product fields) {
            for (int i = 0; i < fields.productArity(); i++) {
                visit(fields.productElement(i));
            }
        }
    }

    private void check(TreeNode<?> node) {
        Class<?> type = node.getClass();
        if (type != TrialMatch.class
                && (!type.getName().startsWith(CATALYST) || !NODES.contains(type.getSimpleName()))) {
            throw refusal(node, ONLY_QUERIES + ", and " + node.nodeName() + " is not part of one");
        }
        if (node instanceof UnresolvedRelation relation) {
            checkTable(relation);
        } else if (node instanceof UnresolvedFunction call) {
            checkFunction(node, dotted(call.nameParts()), SqlFunctions::allowsInExpression);
        } else if (node instanceof UnresolvedGenerator call) {
            checkFunction(node, call.name().unquotedString(), SqlFunctions::allowsInExpression);
        } else if (node instanceof UnresolvedTableValuedFunction call) {
            checkFunction(node, dotted(call.name()), SqlFunctions::allowsInFrom);
        } else if (node instanceof RelationTimeTravel travel
                && travel.timestamp().isDefined()
                && SubqueryExpression.hasSubquery(travel.timestamp().get())) {
            // Spark would run it while resolving, where no time limit holds.
            throw refusal(node, "TIMESTAMP AS OF takes no subquery");
        }
    }

    private void checkTable(UnresolvedRelation relation) {
        List<String> parts = CollectionConverters.asJava(relation.multipartIdentifier());
        Optional<TableName> table = TableName.toRead(parts.get(0));
        boolean metadata = parts.size() == 2
                && table.isPresent()
                && SparkTables.METADATA.contains(parts.get(1).toLowerCase(Locale.ROOT));
        if (parts.size() > 1 && !metadata) {
            throw refusal(
                    relation,
                    TickyardException.quote(String.join(".", parts)) + " is not allowed. Use a table's plain name,"
                            + " alone or before one of ." + String.join(", .", SparkTables.METADATA));
        }
        if (relation.isStreaming() || !relation.options().isEmpty()) {
            throw refusal(relation, "A table is read as it is: options and STREAM are not allowed");
        }
        table.ifPresent(named::add);
    }

    private static void checkFunction(TreeNode<?> call, String name, Predicate<String> allowed) {
        if (!allowed.test(name)) {
            throw refusal(call, "The function " + TickyardException.quote(name) + " is unknown or not allowed");
        }
    }

    private static String dotted(scala.collection.Seq<String> parts) {
        return String.join(".", CollectionConverters.asJava(parts));
    }

    private static TickyardException refusal(TreeNode<?> node, String why) {
        return SqlErrors.at(node.origin().line(), node.origin().startPosition(), why + ".");
    }
}
