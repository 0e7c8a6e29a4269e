package io.tickyard.platform.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RestController;

/** Serves {@code openapi.yaml}, which is the one description of the API, and leads to the page that shows it. */
@RestController
class ApiDocument {
    private static final Resource FILE = new ClassPathResource("openapi.yaml");

    @GetMapping("/v3/api-docs.yaml")
    ResponseEntity<byte[]> yaml() throws IOException {
        return ResponseEntity.ok()
                .contentType(MediaType.valueOf("application/vnd.oai.openapi"))
                .body(FILE.getContentAsByteArray());
    }

    @GetMapping("/v3/api-docs")
    ResponseEntity<JsonNode> json() throws IOException {
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_JSON)
                .body(new YAMLMapper().readTree(FILE.getContentAsByteArray()));
    }

    @RequestMapping(
            path = "/swagger-ui.html",
            method = {RequestMethod.GET, RequestMethod.HEAD})
    ResponseEntity<Void> page() {
        return ResponseEntity.status(HttpStatus.FOUND)
                .header(HttpHeaders.LOCATION, "/swagger-ui/index.html")
                .build();
    }
}
