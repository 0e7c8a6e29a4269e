package io.tickyard.platform.web;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.market.Choices;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.util.UriComponentsBuilder;

/** Refuses a query parameter that a route does not have. Ignored, a mistyped {@code dryRun} would start the job. */
@Component
final class KnownParameters implements WebMvcConfigurer, HandlerInterceptor {
    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        // The catalog's clients send hints that its protocol lets a server ignore.
        registry.addInterceptor(this).excludePathPatterns(IcebergError.ROUTES + "/**");
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (request.getQueryString() != null
                && handler instanceof HandlerMethod route
                && route.getBeanType().getPackageName().startsWith("io.tickyard")
                && route.getBeanType() != ApiDocument.class) {
            List<String> known = Stream.of(route.getMethod().getParameters())
                    .flatMap(KnownParameters::names)
                    .toList();
            UriComponentsBuilder.newInstance()
                    .query(request.getQueryString())
                    .build()
                    .getQueryParams()
                    .keySet()
                    .stream()
                    .filter(name -> !known.contains(name))
                    .findFirst()
                    .ifPresent(name -> {
                        throw Choices.unknown("query parameter", name, known);
                    });
        }
        return true;
    }

    private static Stream<String> names(Parameter parameter) {
        if (parameter.isAnnotationPresent(ModelAttribute.class)) {
            // A field with another name in JSON is only for a body.
            return Stream.of(parameter.getType().getRecordComponents())
                    .filter(field -> !field.getAccessor().isAnnotationPresent(JsonProperty.class))
                    .map(RecordComponent::getName);
        }
        return parameter.isAnnotationPresent(RequestParam.class) ? Stream.of(parameter.getName()) : Stream.empty();
    }
}
