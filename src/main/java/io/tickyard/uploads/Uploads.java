package io.tickyard.uploads;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.store.DataDirectory;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.ReadContext;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.Upload;
import io.tickyard.uploads.syntax.Decompression;
import io.tickyard.uploads.syntax.Workbook;
import io.tickyard.uploads.text.TextSource;
import io.tickyard.uploads.typed.ArrowUpload;
import io.tickyard.uploads.typed.ParquetUpload;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Stores uploaded files, and opens them for reading. A folder holds one upload, and the work done on it. */
@Component
public final class Uploads {
    private static final int LONGEST_NAME = 200;

    private final SparkEngine spark;
    private final UploadSettings settings;
    private final ObjectMapper json;
    private final Path scratch;

    Uploads(SparkEngine spark, UploadSettings settings, ObjectMapper json, DataDirectory data) {
        this.scratch = data.scratch("workbooks");
        this.spark = spark;
        this.settings = settings;
        this.json = json;
    }

    /** The request's form, which may have the parts {@code file}, {@code request} and those named here. */
    public UploadForm form(HttpServletRequest http, String... otherParts) throws IOException {
        return new UploadForm(http, List.of(otherParts), json);
    }

    /** Once this returns, the file survives a crash. */
    public Upload store(Part file, Folder folder) throws IOException {
        return store(file, Dialect.DETECT, folder);
    }

    Upload store(Part file, Dialect dialect, Folder folder) throws IOException {
        long most = settings.maxUnpackedSize().toBytes();
        boolean workbook = Workbook.isAt(file.getInputStream());
        try (InputStream sent = file.getInputStream();
                InputStream again = workbook ? InputStream.nullInputStream() : file.getInputStream();
                BufferedInputStream content = Decompression.unpack(again, most);
                NewFile copy = folder.create(Upload.CONTENT)) {
            boolean parquet = Decompression.startsWith(content, 'P', 'A', 'R', '1');
            boolean arrow = ArrowUpload.isAt(content);
            if (workbook) {
                convert(sent, dialect.sheet(), copy);
            } else {
                (parquet || arrow ? content : sent).transferTo(copy);
            }
            NewFile.Committed stored = copy.commit();
            String name = Objects.requireNonNullElse(file.getSubmittedFileName(), "");
            Upload upload = new Upload(
                    name.substring(Math.max(0, name.length() - LONGEST_NAME)),
                    stored.bytes(),
                    stored.sha256(),
                    parquet,
                    arrow,
                    workbook,
                    parquet
                            ? ParquetUpload.metadata(folder)
                            : arrow ? ArrowUpload.metadata(folder, stored.bytes()) : Map.of());
            folder.writeJson(Upload.NOTE, upload);
            return upload;
        }
    }

    /** A zip is read from its end, which takes a file. */
    private void convert(InputStream workbook, @Nullable String sheet, OutputStream csv) throws IOException {
        Path file = scratch.resolve("upload-" + UUID.randomUUID());
        try {
            Files.copy(workbook, file);
            OutputStream buffered = new BufferedOutputStream(csv);
            Workbook.convert(file, sheet, settings.maxUnpackedSize().toBytes(), buffered);
            buffered.flush();
        } finally {
            Files.deleteIfExists(file);
        }
    }

    /** Opens a stored file outside a job. */
    public RowSource open(Folder folder, ReadOptions options) throws IOException {
        return open(new ReadContext(spark, folder, options));
    }

    /** Finds how the file is laid out. Its rows are read only when they are asked for. */
    RowSource open(ReadContext context) throws IOException {
        Upload upload = context.folder()
                .readJson(Upload.NOTE, Upload.class)
                .orElseThrow(() -> new TickyardException(
                        ErrorCode.RESULT_EXPIRED,
                        "The uploaded file is no longer kept (tickyard.jobs.result-ttl). Send it again."));
        if (upload.arrow()) {
            return ArrowUpload.open(context, upload);
        }
        return upload.parquet()
                ? ParquetUpload.open(context, upload)
                : new TextSource(context, upload, settings.maxUnpackedSize().toBytes());
    }
}
