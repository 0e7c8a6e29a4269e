package io.tickyard.uploads.rows;

import java.util.Map;

/**
 * A stored file. It is kept as it was sent, except that compressed Parquet and Arrow are unpacked, since their readers must seek,
 * and a workbook is kept as the CSV of one sheet.
 *
 * @param name as the caller gave it; only ever shown
 * @param metadata what a Parquet or Arrow file of this service's says about its rows
 */
public record Upload(
        String name,
        long bytes,
        String sha256,
        boolean parquet,
        boolean arrow,
        boolean workbook,
        Map<String, String> metadata) {
    public static final String CONTENT = "upload";
    public static final String NOTE = "upload.json";

    /** Where the rows count as coming from. Simulated rows stay simulated on their way back in. */
    public String source() {
        return "simulator".equals(metadata.get("source")) ? "simulator" : "upload";
    }
}
