package io.tickyard.uploads.rows;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.uploads.syntax.Cells;
import io.tickyard.uploads.syntax.PlainCells;
import io.tickyard.uploads.syntax.RawRecord;
import io.tickyard.uploads.syntax.RecordBytes;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.PlainNumber;
import io.tickyard.uploads.values.PlainTime;
import io.tickyard.uploads.values.TimeReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;

/** The types of a text file's columns, found from all its values. Whatever another type would alter stays text. */
public record TypeInference(List<Field> fields, List<Warning> warnings) {
    public static TypeInference of(ReadContext context, Records records, Map<Integer, String> names)
            throws InterruptedException {
        Records.RecordLayout layout = records.layout();
        ReadOptions options = context.options();
        List<List<ColumnProfile>> parts = records.scan(context.spark(), part -> profile(part, layout, options));

        TypeInference inference = new TypeInference(new ArrayList<>(), new ArrayList<>());
        Set<String> taken = names.values().stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        names.forEach((column, name) -> {
            ColumnProfile whole = new ColumnProfile();
            parts.forEach(part -> whole.add(part.get(column)));
            if (ColumnNames.holdsCodes(name)
                    || ColumnNames.holdsCodes(layout.columns().get(column))) {
                inference.fields.add(Field.plain(name, DataTypes.StringType, column));
                return;
            }
            if (ColumnNames.holdsSizes(name)) {
                whole.takeAsSizes();
            }
            inference.fields.add(Field.plain(name, whole.type(), column));
            if (whole.needsNanoseconds() && !taken.contains(name.toLowerCase(Locale.ROOT) + "_ns")) {
                inference.fields.add(
                        new Field(name + "_ns", DataTypes.LongType, Field.Meaning.NANOSECONDS, column, false));
            }
            inference.warn(TickyardException.quote(name), whole);
        });
        return inference;
    }

    private static List<ColumnProfile> profile(
            Iterator<RecordBytes> records, Records.RecordLayout layout, ReadOptions options) {
        List<Notation> notations = layout.notations();
        List<ColumnProfile> profiles =
                Stream.generate(ColumnProfile::new).limit(notations.size()).toList();
        List<TimeReader> times = layout.styles().stream().map(options::times).toList();
        Set<String> nulls = options.dialect().nulls();
        PlainCells plain = new PlainCells(layout.splitter(), nulls.isEmpty());
        PlainNumber[] numbers = notations.stream().map(PlainNumber::new).toArray(PlainNumber[]::new);
        PlainTime plainTimes = options.hasTimeFormats() ? null : new PlainTime(options.zone(), false);
        records.forEachRemaining(bytes -> {
            boolean isPlain = plain.split(bytes);
            RawRecord record = null;
            Cells cells = null;
            for (int i = 0; i < numbers.length; i++) {
                ColumnProfile profile = profiles.get(i);
                if (isPlain && profile.seePlain(bytes.bytes(), plain.from(i), plain.to(i), numbers[i], plainTimes)) {
                    continue;
                }
                record = record == null ? bytes.raw() : record;
                cells = cells == null ? layout.splitter().split(record.text()) : cells;
                String value = record.flaw() == null && cells.flaw() == null ? cells.get(i) : null;
                if (value != null && !value.isBlank() && !nulls.contains(value.strip())) {
                    profile.see(
                            record.line(),
                            value.strip(),
                            cells.isText(i),
                            notations.get(i),
                            times.get(i),
                            options.zone());
                }
            }
        });
        return profiles;
    }

    private void warn(String column, ColumnProfile profile) {
        profile.damaged()
                .ifPresent(example -> warnings.add(new Warning(
                        WarningCode.SPREADSHEET_DAMAGE,
                        "In column " + column + ", " + example + ". If that was an id or a time, a spreadsheet has"
                                + " rounded it, and its last digits are lost; use the original file.")));
        profile.spoiledNumbers()
                .ifPresent(why -> warnings.add(new Warning(
                        WarningCode.COLUMN_KEPT_AS_TEXT,
                        "Column " + column + " mostly holds numbers, but was kept as text because " + why)));
        profile.spoiledDates()
                .ifPresent(example -> warnings.add(new Warning(
                        WarningCode.COLUMN_KEPT_AS_TEXT,
                        "Column " + column + " looks like dates, but was kept as text because " + example
                                + ". Set dateFormat or timestampFormat, or give a schema.")));
    }
}
