package io.tickyard.uploads.syntax;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.poi.ss.usermodel.DataFormatter;
import org.apache.poi.ss.usermodel.DateUtil;

/** Writes a sheet's numbers as they are stored, whatever it shows of them, and its dates and times as ISO 8601. */
final class SheetCells extends DataFormatter {
    /** Above this, a spreadsheet has lost a whole number's last digits. */
    private static final double LARGEST_WHOLE = 0x1p53;

    private static final Pattern SHOWS_HOURS = Pattern.compile("(?i)h.*:|:s");

    private final boolean from1904;

    SheetCells(boolean from1904) {
        this.from1904 = from1904;
    }

    @Override
    public String formatRawCellContents(double value, int formatIndex, String format) {
        if (value >= 0 && DateUtil.isADateFormat(formatIndex, format)) {
            LocalDateTime time = DateUtil.getLocalDateTime(value, from1904);
            boolean bareDate =
                    value == Math.rint(value) && !SHOWS_HOURS.matcher(format).find();
            return (value < 1
                            ? DateTimeFormatter.ISO_LOCAL_TIME
                            : bareDate ? DateTimeFormatter.ISO_LOCAL_DATE : DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                    .format(time);
        }
        return Math.abs(value) > LARGEST_WHOLE
                ? String.format(Locale.ROOT, "%.14E", value)
                : new BigDecimal(NumberOutput.toString(value, true))
                        .stripTrailingZeros()
                        .toPlainString();
    }
}
