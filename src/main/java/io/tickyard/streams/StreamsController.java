package io.tickyard.streams;

import io.tickyard.uploads.UploadForm;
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
class StreamsController {

    private final Streams streams;
    private final Uploads uploads;

    record StreamList(List<StreamView> streams) {}

    StreamsController(Streams streams, Uploads uploads) {
        this.streams = streams;
        this.uploads = uploads;
    }

    @PostMapping(consumes = MediaType.APPLICATION_JSON_VALUE)
    ResponseEntity<StreamView> startStream(@RequestBody StreamRequest request)
            throws IOException, InterruptedException {
        return created(streams.create(request, null));
    }

    @PostMapping(consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    ResponseEntity<StreamView> replayFile(HttpServletRequest http) throws IOException, InterruptedException {
        UploadForm form = uploads.form(http);
        return created(streams.create(form.request(StreamRequest.class), folder -> uploads.store(form.file(), folder)));
    }

    private static ResponseEntity<StreamView> created(StreamView stream) {
        return ResponseEntity.created(URI.create("/streams/" + stream.id())).body(stream);
    }

    @GetMapping
    StreamList listStreams() {
        return new StreamList(streams.list());
    }

    @GetMapping("/{id}")
    StreamView getStream(@PathVariable String id) {
        return streams.get(id);
    }

    @DeleteMapping("/{id}")
    ResponseEntity<StreamView> stopStream(@PathVariable String id, @RequestParam(defaultValue = "false") boolean purge)
            throws InterruptedException {
        if (purge) {
            streams.purge(id);
            return ResponseEntity.noContent().build();
        }
        StreamView stream = streams.drain(id);
        return ResponseEntity.status(stream.state().hasEnded() ? 200 : 202).body(stream);
    }
}
