<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.jmlaw</groupId>
    <artifactId>jmlaw-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jmlaw-maven-plugin</artifactId>
  <packaging>maven-plugin</packaging>
  <description>Runs a jmlaw plan in a Maven build</description>

  <prerequisites>
    <maven>3.8.1</maven>
  </prerequisites>

  <dependencies>
    <dependency>
      <groupId>dev.jmlaw</groupId>
      <artifactId>jmlaw-binding</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.maven</groupId>
      <artifactId>maven-core</artifactId>
      <version>3.8.7</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.maven.plugin-tools</groupId>
      <artifactId>maven-plugin-annotations</artifactId>
      <version>3.15.2</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-plugin-plugin</artifactId>
        <version>3.15.2</version>
        <configuration>
          <goalPrefix>jmlaw</goalPrefix>
          <extractors>java-annotations</extractors>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
