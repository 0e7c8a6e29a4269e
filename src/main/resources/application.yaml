tickyard:
  data-dir: ./data
  warehouse: ${tickyard.data-dir}/warehouse
  alpaca:
    key-id: ${APCA_API_KEY_ID:}
    secret-key: ${APCA_API_SECRET_KEY:}

server:
  address: 127.0.0.1
  shutdown: graceful
  # Room for thousands of symbols in a URL, and for warnings in a header.
  max-http-request-header-size: 64KB
  tomcat.max-http-response-header-size: 64KB

spring:
  application.name: tickyard
  main.banner-mode: "off"
  mvc.servlet.load-on-startup: 1
  lifecycle.timeout-per-shutdown-phase: 10s
  autoconfigure.exclude:
    - org.springframework.boot.autoconfigure.security.servlet.UserDetailsServiceAutoConfiguration
    - org.springframework.boot.autoconfigure.gson.GsonAutoConfiguration
    - org.springframework.boot.autoconfigure.web.reactive.function.client.WebClientAutoConfiguration
    - org.springframework.boot.autoconfigure.web.reactive.function.client.ClientHttpConnectorAutoConfiguration
  datasource:
    url: jdbc:sqlite:${tickyard.data-dir}/tickyard.db
    hikari.connection-timeout: 10000

management:
  endpoints.web.exposure.include: health, prometheus
  endpoint.health:
    probes.enabled: true
    show-components: always
    group:
      # A Spark context that has stopped never starts again, so only a new process helps.
      liveness.include: livenessState, spark
      readiness.include: readinessState, spark, store, warehouse
  health:
    db.enabled: false
    diskspace.enabled: false
  metrics.system.diskspace.paths: ${tickyard.data-dir}

logging:
  pattern.console: "%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %replace([%X{mdc.job}] ){'\\[\\] ', ''}%logger{0}: %msg%n"
  level:
    root: warn
    io.tickyard: info
    # These repeat, with stack traces, failures that the job itself reports.
    org.apache.spark: error
    org.apache.spark.executor.Executor: "off"
    org.apache.spark.scheduler.TaskSetManager: "off"
    reactor.netty.http.client.HttpClientConnect: error
    reactor.netty.channel.FluxReceive: error
    org.apache.hadoop.util.NativeCodeLoader: error
    # Warns, with a stack trace, of each connection that a restart of the database has closed.
    com.zaxxer.hikari.pool: error
    kafka: error
    org.apache.kafka: error
    state.change.logger: error
    # Calls it an error when a pause of the JVM delays a heartbeat by a quarter of a second, and then accepts it.
    org.apache.kafka.controller.ReplicationControlManager: "off"
