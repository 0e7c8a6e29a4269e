package io.tickyard.query;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.analysis.TypeCheckResult;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ImplicitCastInputTypes;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.AbstractDataType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.IndexedSeq;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Stands in for the text that a pattern is matched with, and gives that text once it has tried the match itself. Spark's
 * own match cannot be stopped. This one can, and it gives up where a pattern backtracks without end.
 */
@SuppressWarnings("serial") // Its parts are serializable, though Spark's base class does not say so.
public final class TrialMatch extends Expression implements CodegenFallback, ImplicitCastInputTypes, Serializable {
    /** A few seconds' worth. */
    static final long MOST_STEPS = 200_000_000;

    private static final long serialVersionUID = 1;

    private final Expression text;
    private final Expression pattern;
    private final Syntax syntax;
    private transient @Nullable Compiled latest;

    /**
     * How a pattern is read.
     *
     * @param escape that of a {@code LIKE}; null for a regular expression
     */
    public record Syntax(@Nullable Character escape, boolean ignoresCase) implements Serializable {
        static final Syntax REGEX = new Syntax(null, false);
    }

    private record Compiled(String source, Optional<Pattern> pattern) {}

    /** Spark copies expressions through this. */
    public TrialMatch(Expression text, Expression pattern, Syntax syntax) {
        this.text = text;
        this.pattern = pattern;
        this.syntax = syntax;
    }

    @Override
    public @Nullable Object eval(InternalRow row) {
        Object value = text.eval(row);
        Object source = value == null ? null : pattern.eval(row);
        if (value != null && source != null) {
            compiled(source.toString())
                    .ifPresent(valid -> match(valid.matcher(new Counted(value.toString(), source.toString()))));
        }
        return value;
    }

    private void match(Matcher matcher) {
        boolean more = syntax.escape == null ? matcher.find() : matcher.matches();
        while (more && syntax.escape == null) {
            more = matcher.find();
        }
    }

    /** Empty for a pattern with a mistake, which Spark will name. */
    private Optional<Pattern> compiled(String source) {
        Compiled known = latest;
        if (known == null || !known.source.equals(source)) {
            try {
                known = new Compiled(
                        source,
                        Optional.of(Pattern.compile(
                                syntax.escape == null
                                        ? source
                                        : org.apache.spark.sql.catalyst.util.StringUtils.escapeLikeRegex(
                                                source, syntax.escape),
                                syntax.ignoresCase ? Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE : 0)));
            } catch (Exception e) {
                // Spark throws checked exceptions that it does not declare.
                known = new Compiled(source, Optional.empty());
            }
            latest = known;
        }
        return known.pattern;
    }

    /** A text that counts how often it is read. */
    private static final class Counted implements CharSequence {
        private static final int STEPS_BETWEEN_LOOKS = 1 << 16;

        private final String text;
        private final String pattern;
        private long steps;

        Counted(String text, String pattern) {
            this.text = text;
            this.pattern = pattern;
        }

        @Override
        public char charAt(int index) {
            if (steps++ % STEPS_BETWEEN_LOOKS == 0 && Thread.currentThread().isInterrupted()) {
                throw new CancellationException("The query was stopped");
            } else if (steps > MOST_STEPS) {
                throw new TickyardException(
                        ErrorCode.LIMIT_EXCEEDED,
                        "The pattern " + TickyardException.quote(pattern) + " takes over " + MOST_STEPS / 1_000_000
                                + " million steps on one text. Avoid repetitions that can match the same characters.");
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** A column that is named after its expression keeps its name. */
    @Override
    public String sql() {
        return text.sql();
    }

    @Override
    public Seq<Expression> children() {
        return CollectionConverters.asScala(List.of(text, pattern)).toSeq();
    }

    @Override
    public Expression withNewChildrenInternal(IndexedSeq<Expression> children) {
        return new TrialMatch(children.head(), children.last(), syntax);
    }

    @Override
    public boolean foldable() {
        return text.foldable() && pattern.foldable();
    }

    @Override
    public boolean nullable() {
        return text.nullable();
    }

    @Override
    public Seq<AbstractDataType> inputTypes() {
        return CollectionConverters.asScala(List.<AbstractDataType>of(DataTypes.StringType, DataTypes.StringType))
                .toSeq();
    }

    @Override
    public DataType dataType() {
        return text.dataType();
    }

    @Override
    public ExprCode doGenCode(CodegenContext context, ExprCode code) {
        return CodegenFallback.super.doGenCode(context, code);
    }

    @Override
    public TypeCheckResult checkInputDataTypes() {
        return ImplicitCastInputTypes.super.checkInputDataTypes();
    }

    @Override
    public int productArity() {
        return parts().size();
    }

    @Override
    public Object productElement(int index) {
        return parts().get(index);
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof TrialMatch;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TrialMatch trial && parts().equals(trial.parts());
    }

    @Override
    public int hashCode() {
        return parts().hashCode();
    }

    private List<Object> parts() {
        return List.of(text, pattern, syntax);
    }
}
