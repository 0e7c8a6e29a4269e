package io.tickyard.streams;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import io.tickyard.uploads.Form;
import io.tickyard.uploads.Uploads;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The routes of live pipelines. */
@RestController
@RequestMapping("/streams")
@Tag(name = "Streams", description = "Live data, through Kafka into Iceberg and Pinot")
class StreamsController {
    private static final String GENERATOR = """
            {"source": {"type": "generator", "symbols": ["AAPL", "MSFT"], "batchCount": 10}, "trigger": "2s"}""";
    private static final String ALPACA = """
            {"source": {"type": "alpaca", "feed": "iex", "symbols": ["AAPL"], "channels": ["trades"]}}""";

    private final Streams streams;
    private final Uploads uploads;

    record StreamList(List<StreamView> streams) {}

    StreamsController(Streams streams, Uploads uploads) {
        this.streams = streams;
        this.uploads = uploads;
    }

    @PostMapping(consumes = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "Start a stream",
            description =
                    "It is stored, and resumes after a restart. To replay a file, send multipart parts `file` and `request`.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            content =
                                    @Content(
                                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                                            schema = @Schema(implementation = StreamRequest.class),
                                            examples = {
                                                @ExampleObject(name = "generator", value = GENERATOR),
                                                @ExampleObject(name = "alpaca", value = ALPACA)
                                            })))
    @ApiResponse(responseCode = "201", description = "The stream; its topics and tables exist")
    ResponseEntity<StreamView> startStream(@RequestBody StreamRequest request)
            throws IOException, InterruptedException {
        return created(streams.create(request, null));
    }

    @PostMapping(consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    @Operation(hidden = true)
    ResponseEntity<StreamView> replayFile(HttpServletRequest http) throws IOException, InterruptedException {
        Form form = uploads.form(http);
        return created(streams.create(form.request(StreamRequest.class), folder -> uploads.store(form.file(), folder)));
    }

    private static ResponseEntity<StreamView> created(StreamView stream) {
        return ResponseEntity.created(URI.create("/streams/" + stream.id())).body(stream);
    }

    @GetMapping
    @Operation(
            summary = "List streams, newest first",
            description = "All that run, and ended ones up to a total of 1,000.")
    StreamList listStreams() {
        return new StreamList(streams.list());
    }

    @GetMapping("/{id}")
    @Operation(summary = "A stream's state, progress, gaps and warnings")
    StreamView getStream(@PathVariable String id) {
        return streams.get(id);
    }

    @DeleteMapping("/{id}")
    @Operation(
            summary = "Stop a stream",
            description = "Stops the source, and commits everything that it has sent. Tables stay.")
    @ApiResponse(responseCode = "200", description = "It has ended")
    @ApiResponse(responseCode = "202", description = "It is still STOPPING after 30 seconds")
    @ApiResponse(responseCode = "204", description = "It was purged", content = @Content)
    ResponseEntity<StreamView> stopStream(
            @PathVariable String id,
            @Parameter(description = "Also forget the stream, and delete the topics that were named after it")
                    @RequestParam(defaultValue = "false")
                    boolean purge)
            throws InterruptedException {
        if (purge) {
            streams.purge(id);
            return ResponseEntity.noContent().build();
        }
        StreamView stream = streams.drain(id);
        return ResponseEntity.status(stream.state().hasEnded() ? 200 : 202).body(stream);
    }
}
