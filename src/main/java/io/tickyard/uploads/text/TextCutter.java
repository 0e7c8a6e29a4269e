package io.tickyard.uploads.text;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.ReadContext;
import io.tickyard.uploads.syntax.CodePages;
import io.tickyard.uploads.syntax.Csv;
import io.tickyard.uploads.syntax.Decompression;
import io.tickyard.uploads.syntax.FileSyntax;
import io.tickyard.uploads.syntax.JsonReply;
import io.tickyard.uploads.syntax.NotationVote;
import io.tickyard.uploads.syntax.PlainStretches;
import io.tickyard.uploads.syntax.RawRecord;
import io.tickyard.uploads.syntax.TextDecoder;
import io.tickyard.uploads.values.Notation;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** The one pass from the top of a text file, which cuts it into {@link Pieces} and finds how it is written. */
final class TextCutter implements FileSyntax.RecordSink {
    private static final double SHARE_OF_WORK = 0.3;
    private static final int RECORDS_BETWEEN_REPORTS = 50_000;
    private static final int SKIPPED_LINES_NAMED = 10;

    private final ReadContext context;
    private final FileSyntax syntax;
    private final Pieces pieces;
    private final @Nullable NotationVote vote;
    private final @Nullable PlainStretches plain;
    private final BufferedInputStream content;
    private final DoubleSupplier done;
    private final List<Long> skipped = new ArrayList<>();
    private long records;

    /** What it found. This is written last, so a job that finds it need not cut again. */
    record Index(
            Dialect dialect,
            String charset,
            List<Pieces.Piece> pieces,
            List<Notation> notations,
            List<Warning> notes,
            boolean whole) {}

    /** @param done the share of the file that has been read */
    TextCutter(ReadContext context, FileSyntax syntax, BufferedInputStream content, DoubleSupplier done)
            throws IOException {
        NotationVote numbers =
                syntax instanceof Csv csv && context.options().dialect().decimalMark() == null
                        ? new NotationVote(csv)
                        : null;
        this.context = context;
        this.syntax = syntax;
        this.content = content;
        this.done = done;
        this.pieces = new Pieces(context.folder());
        this.vote = numbers;
        this.plain = syntax instanceof Csv csv && Decompression.isAsStored(content) && !context.dry()
                ? new PlainStretches(content, csv, () -> numbers == null || numbers.isSettled())
                : null;
    }

    Index run() throws IOException {
        Dialect dialect = context.options().dialect();
        TextDecoder text = new TextDecoder(plain == null ? content : new BufferedInputStream(plain), dialect.charset());
        boolean whole = true;
        if (context.dry()) {
            whole = syntax.frameFirst(text, ReadContext.DRY_RECORDS, this);
        } else {
            syntax.frame(text, this);
        }
        List<Warning> notes = new ArrayList<>();
        text.guess().map(TextCutter::guessed).ifPresent(notes::add);
        if (!skipped.isEmpty()) {
            notes.add(skippedLines(skipped.stream().map(this::inFile).toList()));
        }
        if (syntax instanceof JsonReply reply && !reply.leftOut().isEmpty()) {
            notes.add(new Warning(
                    WarningCode.COLUMNS_LEFT_OUT,
                    "The file was read as a reply with a list of rows. Beside the list, and so left out: "
                            + ColumnNames.quoted(reply.leftOut()) + "."));
        }
        if (vote != null) {
            vote.assumedDecimal().map(TextCutter::assumed).ifPresent(notes::add);
        }
        return new Index(
                dialect,
                text.charset().name(),
                pieces.finish(),
                vote == null ? List.of() : vote.byColumn(),
                notes,
                whole);
    }

    @Override
    public void accept(RawRecord record) throws IOException {
        for (PlainStretches.PlainStretch before;
                plain != null && (before = plain.takeBefore(record.line())) != null; ) {
            pieces.add(before);
        }
        pieces.add(inFile(record.line()), record);
        if (vote != null) {
            vote.see(record);
        }
        if (++records % RECORDS_BETWEEN_REPORTS == 0) {
            context.report(SHARE_OF_WORK * done.getAsDouble(), records);
        }
    }

    @Override
    public void skipped(long line) {
        if (skipped.size() < SKIPPED_LINES_NAMED) {
            skipped.add(line);
        }
    }

    private long inFile(long line) {
        return plain == null ? line : plain.lineInFile(line);
    }

    private static Warning guessed(CodePages.Guess guess) {
        return new Warning(
                WarningCode.ENCODING_GUESSED,
                "The file is not Unicode, and was read as " + guess.charset()
                        + (guess.example().isEmpty() ? "" : ", which gives " + TickyardException.quote(guess.example()))
                        + ". If that is wrong, set dialect.encoding.");
    }

    private static Warning skippedLines(List<Long> lines) {
        return new Warning(
                WarningCode.LINES_SKIPPED,
                "Text above the header, further rows of the header, and repeats of it were skipped, starting with "
                        + (lines.size() == 1 ? "line " : "lines ")
                        + lines.stream().map(Object::toString).collect(joining(", "))
                        + ". If that is wrong, set dialect.headerLine or dialect.headerRows.");
    }

    private static Warning assumed(String value) {
        return new Warning(
                WarningCode.DECIMAL_MARK_ASSUMED,
                "The point in values such as " + TickyardException.quote(value) + " was read as a decimal mark. If it"
                        + " sets thousands apart, set dialect.decimalMark to \",\".");
    }
}
