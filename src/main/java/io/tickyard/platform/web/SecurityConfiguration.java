package io.tickyard.platform.web;

import io.tickyard.errors.ErrorCode;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.tomcat.util.buf.EncodedSolidusHandling;
import org.springframework.boot.web.embedded.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.firewall.RequestRejectedHandler;
import org.springframework.security.web.header.HeaderWriterFilter;

/** Everything needs a recognized caller, except health and the static pages. */
@Configuration(proxyBeanMethods = false)
class SecurityConfiguration {
    private static final String[] OPEN = {
        "/",
        "/index.html",
        "/console/**",
        "/webjars/**",
        "/actuator/health/**",
        "/swagger-ui.html",
        "/swagger-ui/**",
        "/v3/api-docs",
        "/v3/api-docs.yaml"
    };

    /** The console holds an API key, so it may load and call nothing but this service, and parse no text as HTML. */
    private static final String CONTENT_POLICY = "default-src 'none'; script-src 'self'; style-src 'self';"
            + " img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'; trusted-types default";

    @Bean
    SecurityFilterChain security(HttpSecurity http, AccessRules rules, Problems problems) throws Exception {
        // No cookie or session authenticates anyone, so there is nothing for a forged request to ride on.
        return http.csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .addFilterBefore(new CallerFilter(rules, problems), AnonymousAuthenticationFilter.class)
                .headers(headers -> headers.addHeaderWriter(SecurityConfiguration::restrictContent)
                        .addObjectPostProcessor(new EagerHeaders()))
                .authorizeHttpRequests(
                        requests -> requests.dispatcherTypeMatchers(DispatcherType.ASYNC, DispatcherType.ERROR)
                                .permitAll()
                                .requestMatchers(OPEN)
                                .permitAll()
                                .anyRequest()
                                .authenticated())
                .exceptionHandling(failures -> failures.authenticationEntryPoint(
                        (request, response, failure) -> refuse(request, response, rules, problems)))
                .build();
    }

    private static void refuse(
            HttpServletRequest request, HttpServletResponse response, AccessRules rules, Problems problems)
            throws IOException {
        if (rules.needsKey()) {
            response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
            problems.write(
                    request,
                    response,
                    ErrorCode.UNAUTHORIZED,
                    "Send one of tickyard.api-keys in the header \"Authorization: Bearer KEY\".");
        } else {
            problems.write(
                    request,
                    response,
                    ErrorCode.FORBIDDEN,
                    "Without tickyard.api-keys, a page of another site may lead only to the console, since it could"
                            + " spend your Alpaca rate limit. Paste the address into the browser on localhost, or call"
                            + " it from a program.");
        }
    }

    /** Swagger UI needs inline styles and markup. */
    private static void restrictContent(HttpServletRequest request, HttpServletResponse response) {
        if (!request.getServletPath().startsWith("/swagger-ui/")) {
            response.setHeader("Content-Security-Policy", CONTENT_POLICY);
        }
    }

    /** Tomcat would refuse these with a page of HTML. Left encoded, they are refused by Spring's firewall, with a problem. */
    @Bean
    TomcatConnectorCustomizer encodedSlashes() {
        return connector -> {
            connector.setEncodedSolidusHandling(EncodedSolidusHandling.PASS_THROUGH.getValue());
            connector.setEncodedReverseSolidusHandling(EncodedSolidusHandling.PASS_THROUGH.getValue());
        };
    }

    @Bean
    RequestRejectedHandler oddRequests(Problems problems) {
        return (request, response, rejection) -> problems.write(
                request,
                response,
                ErrorCode.INVALID_REQUEST,
                "The URL or a header holds characters that are not allowed. A name in a path cannot have /, \\, % or ;"
                        + " in it: use letters, digits and _, as in btc_usd.");
    }

    /** Written late, the security headers would race with the thread that answers a waiting request. */
    private static final class EagerHeaders implements ObjectPostProcessor<HeaderWriterFilter> {
        @Override
        public <F extends HeaderWriterFilter> F postProcess(F filter) {
            filter.setShouldWriteHeadersEagerly(true);
            return filter;
        }
    }
}
