<?xml version="1.0" encoding="UTF-8"?>
<!-- The S3 server of the system tests. It is resolved apart, because its libraries clash with the service's. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.tickyard</groupId>
  <artifactId>s3proxy-for-tests</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.gaul</groupId>
      <artifactId>s3proxy</artifactId>
      <version>3.0.0</version>
    </dependency>
  </dependencies>
</project>
