<!-- An executor has no Spring Boot to set up its log, and Logback's own default is to print everything. -->
<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %replace([%X{mdc.job}] ){'\[\] ', ''}%logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="io.tickyard" level="info"/>
  <logger name="org.apache.spark.executor.Executor" level="info"/>
  <logger name="org.apache.hadoop.util.NativeCodeLoader" level="error"/>
  <root level="warn">
    <appender-ref ref="console"/>
  </root>
</configuration>
