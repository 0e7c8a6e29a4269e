package io.tickyard.jobs;

import io.tickyard.market.Choices;
import io.tickyard.platform.web.JsonBodies;
import io.tickyard.platform.web.JsonBodyReader;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Gives each {@link Intake} its routes. They are the one way in which a caller starts a job. */
@Component
final class IntakeRoutes {
    private static final String KEY = "Idempotency-Key";

    private final Intakes intakes;
    private final Jobs jobs;
    private final JobReplies replies;
    private final Reservation.Desk desk;
    private final JsonBodyReader bodies;
    private final RequestMappingHandlerMapping mapping;

    IntakeRoutes(
            Intakes intakes,
            Jobs jobs,
            JobReplies replies,
            Reservation.Desk desk,
            JsonBodyReader bodies,
            @Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping mapping) {
        this.intakes = intakes;
        this.jobs = jobs;
        this.replies = replies;
        this.desk = desk;
        this.bodies = bodies;
        this.mapping = mapping;
        intakes.types().forEach(type -> register(new IntakeHandler<>(intakes.of(type), type)));
    }

    private void register(IntakeHandler<?> route) {
        String path = route.intake.path(route.type);
        if (route.intake instanceof Intake.WithForm) {
            register(route, "startOrTry", RequestMappingInfo.paths(path).consumes(MediaType.APPLICATION_JSON_VALUE));
            // A generated client sends only JSON to a route that takes both, so forms have a second address.
            register(
                    route,
                    "startOrTryForm",
                    RequestMappingInfo.paths(path, path + "/upload").consumes(MediaType.MULTIPART_FORM_DATA_VALUE));
        } else {
            register(
                    route,
                    route.intake instanceof Intake.WithDryRun ? "startOrTry" : "start",
                    RequestMappingInfo.paths(path));
        }
    }

    private void register(IntakeHandler<?> route, String handler, RequestMappingInfo.Builder where) {
        mapping.registerMapping(
                where.methods(RequestMethod.POST)
                        .options(mapping.getBuilderConfiguration())
                        .build(),
                route,
                Objects.requireNonNull(
                        BeanUtils.findDeclaredMethodWithMinimalParameters(IntakeHandler.class, handler)));
    }

    /** The handlers of one type. A route takes the query parameters that its handler declares, and refuses any other. */
    final class IntakeHandler<R extends JobRequest> {
        private final Intake<R> intake;
        private final String type;

        IntakeHandler(Intake<R> intake, String type) {
            this.intake = intake;
            this.type = type;
        }

        DeferredResult<ResponseEntity<Object>> start(
                NativeWebRequest http,
                @PathVariable Map<String, String> path,
                @RequestParam(required = false) @Nullable String wait,
                @RequestHeader(name = KEY, required = false) @Nullable String key)
                throws IOException, InterruptedException, HttpMediaTypeNotSupportedException {
            return startOrTry(http, path, wait, null, key);
        }

        DeferredResult<ResponseEntity<Object>> startOrTry(
                NativeWebRequest http,
                @PathVariable Map<String, String> path,
                @RequestParam(required = false) @Nullable String wait,
                @RequestParam(required = false) @Nullable String dryRun,
                @RequestHeader(name = KEY, required = false) @Nullable String key)
                throws IOException, InterruptedException, HttpMediaTypeNotSupportedException {
            R request = bodies.read(http, intake.body()).or(intake::withoutBody).orElseThrow(JsonBodies::missing);
            return answer(new JobOrder<>(type, request, path, null, key, desk.reserve()), wait, dryRun);
        }

        DeferredResult<ResponseEntity<Object>> startOrTryForm(
                HttpServletRequest http,
                @PathVariable Map<String, String> path,
                @RequestParam(required = false) @Nullable String wait,
                @RequestParam(required = false) @Nullable String dryRun,
                @RequestHeader(name = KEY, required = false) @Nullable String key)
                throws IOException, InterruptedException {
            JobForm form = ((Intake.WithForm<?>) intake).form(http);
            return answer(
                    new JobOrder<>(type, form.request(intake.body()), path, form, key, desk.reserve()), wait, dryRun);
        }

        @SuppressWarnings("unchecked") // Only an intake with a dry run has a route that takes the parameter.
        private DeferredResult<ResponseEntity<Object>> answer(
                JobOrder<R> order, @Nullable String wait, @Nullable String dryRun)
                throws IOException, InterruptedException {
            try (Reservation ignored = order.reserved()) {
                if (!isDry(dryRun)) {
                    return replies.started(wait, () -> jobs.submit(intakes.prepare(intake, order)));
                }
                DeferredResult<ResponseEntity<Object>> answer = new DeferredResult<>();
                answer.setResult(ResponseEntity.ok(intakes.dryRun((Intake.WithDryRun<R>) intake, order)));
                return answer;
            }
        }
    }

    /** A bare {@code dryRun} means true: starting hours of work is not the safe reading. */
    private static boolean isDry(@Nullable String dryRun) {
        return dryRun != null
                && (dryRun.isEmpty()
                        || Choices.parse("dryRun", dryRun, List.of("true", "false"))
                                .equals("true"));
    }
}
