<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.jmlaw</groupId>
    <artifactId>jmlaw-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>

  <artifactId>jmlaw-binding</artifactId>
  <description>Calls the jmlaw core, whose native libraries it holds</description>

  <properties>
    <!-- Holds one folder a platform, such as linux-x86_64. -->
    <jmlaw.natives>${project.basedir}/../../../target/natives</jmlaw.natives>
  </properties>

  <dependencies>
    <!-- For the runner of the gate's tests, which finds JUnit on the project's classpath. -->
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-launcher</artifactId>
      <version>1.13.4</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>${jmlaw.natives}</directory>
        <targetPath>dev/jmlaw/native</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- Every build copies the library out, and inflating it would be most of that time. -->
          <archive>
            <compress>false</compress>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
