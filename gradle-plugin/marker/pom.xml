<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.jmlaw</groupId>
    <artifactId>jmlaw-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dev.jmlaw.gradle.plugin</artifactId>
  <packaging>pom</packaging>
  <description>Leads Gradle from the plugin id dev.jmlaw to the plugin</description>

  <dependencies>
    <dependency>
      <groupId>dev.jmlaw</groupId>
      <artifactId>jmlaw-gradle-plugin</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
