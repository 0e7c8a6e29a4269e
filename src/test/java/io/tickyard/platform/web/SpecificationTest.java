package io.tickyard.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.tickyard.jobs.Intake;
import io.tickyard.market.Dataset;
import io.tickyard.testing.ServiceTest;
import java.io.File;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ValueConstants;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.UriTemplate;

/** Holds {@code openapi.yaml} and the code to each other: neither may have a route, parameter or field that the other lacks. */
class SpecificationTest extends ServiceTest {

    /** Forms have no record. Each has the JSON body of its route in the part {@code request}. */
    private static final Map<String, String> FORMS =
            Map.of("CandleForm", "CandleRequest", "ImportForm", "ImportRequest");

    private final JsonNode document = Uncheck.get(() -> new YAMLMapper().readTree(new File("openapi.yaml")));

    private final SoftAssertions softly = new SoftAssertions();
    private final ObjectMapper json = SERVICE.getBean(ObjectMapper.class);
    private final SchemaCheck schemas = new SchemaCheck(document, json, softly, false);
    private final SchemaCheck sent = new SchemaCheck(document, json, softly, true);

    @AfterEach
    void reportEveryDifference() {
        softly.assertAll();
    }

    @Test
    void theRoutesAreTheSame() {
        assertThat(operations().keySet())
                .containsExactlyInAnyOrderElementsOf(handlers().keySet());
        assertThat(operations().values().stream()
                        .map(operation -> operation.path("operationId").asText()))
                .doesNotContain("")
                .doesNotHaveDuplicates();
        operations()
                .forEach((route, operation) -> softly.assertThat(
                                operation.path("responses").has("default"))
                        .as("%s describes its failures", route)
                        .isTrue());
    }

    @Test
    void theParametersAreTheSame() {
        Map<String, JsonNode> operations = operations();
        handlers().forEach((route, handlers) -> {
            Map<String, JsonNode> described = new TreeMap<>();
            operations
                    .get(route)
                    .path("parameters")
                    .valueStream()
                    .map(schemas::resolved)
                    .forEach(parameter -> described.put(
                            parameter.path("in").asText() + " "
                                    + parameter.path("name").asText(),
                            parameter.path("schema")));
            for (HandlerMethod handler : handlers) {
                Map<String, Input> taken = parameters(route, handler);
                softly.assertThat(described.keySet()).as(route).containsExactlyInAnyOrderElementsOf(taken.keySet());
                taken.forEach((name, input) -> {
                    if (described.containsKey(name)) {
                        compare(route + " " + name, input, described.get(name));
                    }
                });
            }
        });
    }

    @Test
    void theFieldsOfRequestsAndRepliesAreTheSame() {
        Map<String, JsonNode> operations = operations();
        handlers()
                .forEach((route, handlers) -> handlers.forEach(handler -> {
                    compareBody(route, handler, operations.get(route).path("requestBody"));
                    compareReplies(route, handler, operations.get(route).path("responses"));
                }));
        FORMS.forEach(
                (form, request) -> softly.assertThat(document.at("/components/schemas/" + form + "/properties/request")
                                .findValuesAsText("$ref"))
                        .containsExactly("#/components/schemas/" + request));

        softly.assertThat(document.at("/components/schemas").propertyStream().map(Map.Entry::getKey))
                .as("the schemas, each of which a route must use")
                .hasSameElementsAs(Stream.of(schemas.reached(), sent.reached(), FORMS.keySet())
                        .flatMap(Set::stream)
                        .toList());
    }

    @Test
    void whatRoutesShareIsUsed() {
        List<String> references = document.findValuesAsText("$ref");
        for (String kind : List.of("parameters", "responses")) {
            document.path("components")
                    .path(kind)
                    .fieldNames()
                    .forEachRemaining(
                            name -> softly.assertThat(references).contains("#/components/" + kind + "/" + name));
        }
    }

    @Test
    void everyDatasetHasAnExample() {
        for (Dataset dataset : Dataset.values()) {
            JsonNode examples = operations()
                    .get("post /jobs/" + dataset.kind().label())
                    .at("/requestBody/content/application~1json/examples");
            softly.assertThat(examples.findValuesAsText("summary"))
                    .as(dataset.label())
                    .contains(dataset.assetClass().label());
        }
    }

    /** A parameter as a handler takes it; {@code usual} is empty without a default. */
    private record Input(Type type, String usual) {}

    private void compare(String place, Input input, JsonNode schema) {
        schemas.compare(place, input.type(), schema);
        softly.assertThat(schema.path("default").asText())
                .as("the default of %s", place)
                .isEqualTo(input.usual());
    }

    private static Map<String, Input> parameters(String route, HandlerMethod handler) {
        Map<String, Input> taken = new TreeMap<>();
        new UriTemplate(route)
                .getVariableNames()
                .forEach(name -> taken.put("path " + name, new Input(String.class, "")));
        for (Parameter parameter : handler.getMethod().getParameters()) {
            if (parameter.isAnnotationPresent(RequestParam.class)) {
                String usual = parameter.getAnnotation(RequestParam.class).defaultValue();
                taken.put(
                        "query " + parameter.getName(),
                        new Input(parameter.getParameterizedType(), usual.replace(ValueConstants.DEFAULT_NONE, "")));
            } else if (parameter.isAnnotationPresent(RequestHeader.class)) {
                taken.put(
                        "header " + parameter.getAnnotation(RequestHeader.class).name(),
                        new Input(parameter.getType(), ""));
            } else if (parameter.isAnnotationPresent(ModelAttribute.class)) {
                for (RecordComponent field : parameter.getType().getRecordComponents()) {
                    if (!field.getAccessor().isAnnotationPresent(JsonProperty.class)) {
                        taken.put("query " + field.getName(), new Input(field.getGenericType(), ""));
                    }
                }
            }
        }
        return taken;
    }

    private void compareBody(String route, HandlerMethod handler, JsonNode body) {
        List<Type> taken = Stream.concat(
                        Stream.of(handler.getMethod().getParameters())
                                .filter(parameter -> parameter.isAnnotationPresent(RequestBody.class))
                                .map(Parameter::getParameterizedType),
                        SERVICE.getBeansOfType(Intake.class).values().stream()
                                .<Intake<?>>map(intake -> intake)
                                .filter(intake -> intake.types().stream()
                                        .anyMatch(type -> route.equals("post " + intake.path(type))))
                                .map(Intake::body))
                .toList();
        JsonNode schema = schemas.resolved(body).at("/content/application~1json/schema");
        if (!takesForm(handler)) {
            softly.assertThat(taken).as("the body of %s", route).hasSize(schema.isObject() ? 1 : 0);
            taken.forEach(type -> schemas.compare(route, type, schema));
        }
    }

    private void compareReplies(String route, HandlerMethod handler, JsonNode replies) {
        ResolvableType returned = ResolvableType.forMethodReturnType(handler.getMethod());
        Class<?> declared = (returned.toClass() == ResponseEntity.class ? returned.getGeneric() : returned).toClass();
        if (declared.isRecord()) {
            softly.assertThat(replies.propertyStream()
                            .filter(reply -> reply.getKey().startsWith("2"))
                            .flatMap(reply -> schemas.resolved(reply.getValue()).findParents("$ref").stream()))
                    .as("the reply of %s", route)
                    .isNotEmpty();
        }
        replies.forEachEntry((status, reply) -> schemas.resolved(reply)
                .findParents("$ref")
                .forEach(schema -> {
                    if (declared.isRecord() && status.startsWith("2")) {
                        sent.compare(route, declared, schema);
                    } else {
                        sent.compareNamed(route, schema);
                    }
                }));
    }

    private Map<String, JsonNode> operations() {
        Map<String, JsonNode> operations = new TreeMap<>();
        document.path("paths")
                .forEachEntry((path, methods) ->
                        methods.forEachEntry((method, operation) -> operations.put(method + " " + path, operation)));
        return operations;
    }

    /** Leaves out the document's own routes, and what the catalog answers only for its protocol's sake. */
    private static Map<String, Set<HandlerMethod>> handlers() {
        Map<String, Set<HandlerMethod>> handlers = new TreeMap<>();
        mapping().getHandlerMethods().forEach((info, handler) -> {
            if (handler.getBeanType().getName().startsWith("io.tickyard")
                    && handler.getBeanType() != ApiDocument.class) {
                for (String path : info.getPatternValues()) {
                    info.getMethodsCondition().getMethods().stream()
                            .map(method -> method.name().toLowerCase(Locale.ROOT))
                            .filter(method -> method.equals("get") || !path.startsWith(IcebergError.ROUTES))
                            .forEach(method -> handlers.computeIfAbsent(method + " " + path, route -> new HashSet<>())
                                    .add(handler));
                    assertThat(info.getMethodsCondition().isEmpty())
                            .as("%s takes any method", path)
                            .isFalse();
                }
            }
        });
        return handlers;
    }

    private static boolean takesForm(HandlerMethod handler) {
        return mapping().getHandlerMethods().entrySet().stream()
                .anyMatch(route -> route.getValue().equals(handler)
                        && route.getKey()
                                .getConsumesCondition()
                                .getConsumableMediaTypes()
                                .contains(MediaType.MULTIPART_FORM_DATA));
    }

    private static RequestMappingHandlerMapping mapping() {
        return SERVICE.getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class);
    }
}
