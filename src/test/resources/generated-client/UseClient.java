import java.io.File;
import java.nio.file.Files;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.ExtractApi;
import org.openapitools.client.api.FilesApi;
import org.openapitools.client.api.ResultsApi;
import org.openapitools.client.api.RowsApi;
import org.openapitools.client.api.TablesApi;
import org.openapitools.client.model.CandleRequest;
import org.openapitools.client.model.ExtractRequest;
import org.openapitools.client.model.ImportRequest;
import org.openapitools.client.model.Job;
import org.openapitools.client.model.MaintenanceRequest;
import org.openapitools.client.model.Output;
import org.openapitools.client.model.RowSource;
import org.openapitools.client.model.RowsRequest;

/** Uses the client that openapi-generator makes. Arguments: the service's URL, an API key, a CSV of trades. */
public class UseClient {
    private static final String WAIT = "100s";

    public static void main(String[] arguments) throws Exception {
        ApiClient client = new ApiClient().setBasePath(arguments[0]).setReadTimeout(120_000);
        client.setBearerToken(arguments[1]);
        ExtractApi extract = new ExtractApi(client);
        FilesApi files = new FilesApi(client);

        Job toFiles = extract.extractBars(week(new Output()), WAIT, null, null).getJob();
        Output table = new Output().table("by_java").mode(Output.ModeEnum.SYNC);
        Job sync = extract.extractBars(week(table), WAIT, null, null).getJob();
        ImportRequest into = new ImportRequest().output(new Output().table("java_upload"));
        Job upload = files.importRowsFromFile(new File(arguments[2]), WAIT, null, null, into).getJob();
        CandleRequest from = new CandleRequest().source(new RowSource().table("java_upload"));
        Job candles = files.buildCandles(from, WAIT, null, null).getJob();
        MaintenanceRequest compact = new MaintenanceRequest().operation(MaintenanceRequest.OperationEnum.COMPACT);
        File rows = new RowsApi(client).postTableRows("by_java", new RowsRequest().format(RowsRequest.FormatEnum.JSONL));
        System.out.printf(
                "%d %d %d %d %d %s %s %s%n",
                lines(new ResultsApi(client).getResult(toFiles.getId(), "csv")),
                sync.getResult().getRows(),
                lines(rows),
                upload.getResult().getRows(),
                candles.getResult().getRows(),
                new TablesApi(client).maintainTable("by_java", compact, WAIT, null).getState(),
                extract.extractBars(week(new Output()), null, "true", null).getActualInstance().getClass().getSimpleName(),
                files.buildCandles(from, null, "true", null).getInputPreview().getKind());
        System.exit(0);
    }

    private static ExtractRequest week(Output output) {
        return new ExtractRequest().addSymbolsItem("F").timeframe("1Day").start("2024-03-04").end("2024-03-08").output(output);
    }

    private static int lines(File file) throws Exception {
        int lines = Files.readAllLines(file.toPath()).size();
        Files.delete(file.toPath());
        return lines;
    }
}
