# The service, and with the argument "executor" a Spark executor for it. See docs/deploy.md.

# Needs Maven and JDK 17.
ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-17
# Needs a Java 17 runtime on PATH, bash and glibc.
ARG RUNTIME_IMAGE=eclipse-temurin:17-jre

FROM ${BUILD_IMAGE} AS build
WORKDIR /build
COPY .mvn .mvn
COPY pom.xml .
RUN mvn --batch-mode --no-transfer-progress dependency:copy-dependencies@lib license:add-third-party@licences
COPY openapi.yaml .
COPY src/main src/main
RUN mvn --batch-mode --no-transfer-progress compile jar:jar

# To skip the build and take what `mvn package` made, pass --build-context jars=target.
FROM scratch AS jars
COPY --from=build /build/target/lib /lib
COPY --from=build /build/target/tickyard.jar /build/target/THIRD-PARTY.txt /

FROM ${RUNTIME_IMAGE}
LABEL org.opencontainers.image.title="Tickyard" \
      org.opencontainers.image.description="Complete, exact Alpaca market data, as fast as the rate limit allows"
# Hadoop's client, which Spark loads, refuses a user id that has no name.
RUN echo 'tickyard:x:10001:10001::/tmp:/usr/sbin/nologin' >> /etc/passwd \
 && echo 'tickyard:x:10001:' >> /etc/group \
 && install -d -o 10001 -g 10001 /data

# Rarest change first: a new release of the code replaces only the last layer.
COPY --from=jars /lib /opt/tickyard/lib
COPY --from=jars /THIRD-PARTY.txt /opt/tickyard/
COPY src/image/ /opt/tickyard/
COPY --from=jars /tickyard.jar /opt/tickyard/

ENV TICKYARD_DATA_DIR=/data SERVER_ADDRESS=0.0.0.0
USER 10001:10001
WORKDIR /tmp
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=10s --start-period=3m CMD ["/opt/tickyard/entrypoint", "ready"]
ENTRYPOINT ["/opt/tickyard/entrypoint"]
