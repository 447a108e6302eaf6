<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.jmlaw</groupId>
    <artifactId>jmlaw-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jmlaw-gradle-plugin</artifactId>
  <description>Runs a jmlaw plan in a Gradle build</description>

  <dependencies>
    <dependency>
      <groupId>dev.jmlaw</groupId>
      <artifactId>jmlaw-binding</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.gradleplugins</groupId>
      <artifactId>gradle-api</artifactId>
      <version>8.8</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.codehaus.groovy</groupId>
      <artifactId>groovy</artifactId>
      <version>3.0.21</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
