<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.jmlaw</groupId>
    <artifactId>jmlaw-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jmlaw-build-tests</artifactId>
  <description>Builds the example projects with the packaged plugins. scripts/test runs it.</description>

  <properties>
    <jmlaw.top>${project.basedir}/..</jmlaw.top>
    <jmlaw.dist>${jmlaw.top}/dist</jmlaw.dist>
    <!-- The library that core/jni/examples/panicking.rs builds is in here. -->
    <jmlaw.examples>${jmlaw.top}/target/debug/examples</jmlaw.examples>
    <tested.maven>3.9.11</tested.maven>
    <tools>${project.build.directory}/tools</tools>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.jmlaw</groupId>
      <artifactId>jmlaw-binding</artifactId>
      <version>${project.version}</version>
      <!-- The packaged jar, and not whichever one was installed last. -->
      <scope>system</scope>
      <systemPath>${jmlaw.dist}/repository/dev/jmlaw/jmlaw-binding/${project.version}/jmlaw-binding-${project.version}.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.13.4</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <id>maven</id>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifact>org.apache.maven:apache-maven:${tested.maven}:zip:bin</artifact>
              <outputDirectory>${tools}</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <jmlaw.top>${jmlaw.top}</jmlaw.top>
            <jmlaw.dist>${jmlaw.dist}</jmlaw.dist>
            <jmlaw.examples>${jmlaw.examples}</jmlaw.examples>
            <tested.maven>${tested.maven}</tested.maven>
            <tools>${tools}</tools>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
