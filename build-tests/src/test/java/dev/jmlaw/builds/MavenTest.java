package dev.jmlaw.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Runs Maven 3.9, and the machine's own Maven where a test says so. The plugin comes from the package alone. */
class MavenTest extends PluginTest {
    private static final String MAVEN_3_9 =
            Folders.TOOLS.resolve("apache-maven-3.9.11/bin/mvn").toString();
    private static final Path DOWNLOADS = Folders.TOOLS.resolve("maven-downloads");
    private static final Path SETTINGS = Folders.TOOLS.resolve("settings.xml");
    private static final String PLUGIN = "<artifactId>jmlaw-maven-plugin</artifactId>";

    @BeforeAll
    static void useThePackage() throws IOException {
        Folders.delete(DOWNLOADS.resolve("dev/jmlaw"));
        Files.writeString(SETTINGS, """
                <settings>
                  <profiles><profile>
                    <id>jmlaw</id>
                    <pluginRepositories>
                      <pluginRepository><id>jmlaw</id><url>%s</url></pluginRepository>
                    </pluginRepositories>
                  </profile></profiles>
                  <activeProfiles><activeProfile>jmlaw</activeProfile></activeProfiles>
                </settings>
                """.formatted(Folders.REPOSITORY.toUri()));
    }

    private static Run maven(String launcher, Path folder, String... arguments) throws Exception {
        // As the global settings, so that the user's own mirrors and proxies still hold.
        List<String> command =
                List.of(launcher, "-B", "-ntp", "-gs", SETTINGS.toString(), "-Dmaven.repo.local=" + DOWNLOADS);
        return Run.in(folder, command, arguments);
    }

    private Run maven(List<String> goals, String... options) throws Exception {
        return maven(
                MAVEN_3_9,
                shop.folder(),
                Stream.concat(goals.stream(), Stream.of(options)).toArray(String[]::new));
    }

    @Test
    void runsTheWorkedExample() throws Exception {
        Checkout example = Checkout.of("worked-example", scratch);
        maven("mvn", example.folder(), "compile").succeeded();

        assertThat(example.disassemble("target/classes/data/EvenIntegerData.class"))
                .contains("extends data.IntegerData");
        assertThat(Run.in(example.folder(), List.of(Run.JAVA, "-cp", "target/classes", "data.Demo"))
                        .succeeded()
                        .lines())
                .containsExactly("a positive reading of 11", "an even reading of 6");
    }

    @Test
    void passesTheRewrittenTestsAfterACleanAndWhenTheGoalRunsTwice() throws Exception {
        String log = maven("mvn", shop.folder(), "clean", "compile", "test").succeeded();
        assertThat(log).contains("Tests run: 1, Failures: 0");
        assertRewritten();
    }

    @Test
    void findsThePlanAndTheOtherModulesFromInsideOne() throws Exception {
        maven(MAVEN_3_9, shop.path("catalog"), "compile").succeeded();
        assertThat(compiled("catalog", "main", "Item")).contains("public int cents;");
        assertThat(shop.read("target/jmlaw/" + TILL)).contains("getLeft().cents");
    }

    @Test
    void restoresTheOriginalsWhenTheCompilerOnlyComparesTimes() throws Exception {
        List<String> compile = List.of("compile", "-Dmaven.compiler.useIncrementalCompilation=false");
        maven(compile).succeeded();
        shop.delete(PLAN);
        maven(compile).succeeded();
        assertOriginal();
    }

    @Test
    void aNamedPlanMustExist() throws Exception {
        assertThat(build("-Djmlaw.plan=plans/spring.toml").failed()).contains("spring.toml");
    }

    @Test
    void modulesMayNotDifferInTheirPlans() throws Exception {
        shop.write("other.toml", "");
        shop.replace(
                "checkout/pom.xml",
                "</project>",
                "<properties><jmlaw.plan>other.toml</jmlaw.plan></properties></project>");
        assertThat(build().failed()).contains("checkout has another plan");
    }

    @Override
    Run build(String... options) throws Exception {
        return maven(List.of("-T2", "-DskipTests", "package"), options);
    }

    @Override
    Run compileCatalog() throws Exception {
        return maven(List.of("-pl", "catalog", "compile"));
    }

    @Override
    Run jmlaw(String verb, String... options) throws Exception {
        if (!verb.equals("verify")) {
            return maven(List.of("jmlaw:" + verb), options);
        }
        shop.write("pom.xml", shop.read("pom.xml").replaceAll("(<goal>rewrite</goal>)\\R", "$1<goal>verify</goal>\n"));
        return maven(List.of("-T2", "-DskipTests", "verify"), options);
    }

    @Override
    String property(String assignment) {
        return "-D" + assignment;
    }

    @Override
    String buildFolder() {
        return "target";
    }

    @Override
    String classes(String module, String sourceSet) {
        return module + (sourceSet.equals("main") ? "/target/classes" : "/target/test-classes");
    }

    @Override
    String catalogSourcesJar() {
        return "catalog/target/catalog-1-sources.jar";
    }

    @Override
    void declareSteps(String steps) throws IOException {
        shop.replace("pom.xml", PLUGIN, PLUGIN + "<configuration><steps>" + steps + "</steps></configuration>");
    }

    @Override
    void declareLatin1() throws IOException {
        shop.replace("pom.xml", ">UTF-8<", ">ISO-8859-1<");
    }

    @Override
    void declareExtraSources() throws IOException {
        addToCheckout(
                "org.codehaus.mojo",
                "build-helper-maven-plugin",
                "3.6.1",
                "add-test-source",
                "<sources><source>src/extra/java</source></sources>");
    }

    @Override
    void declareGenerator() throws IOException {
        addToCheckout(
                "org.codehaus.mojo",
                "templating-maven-plugin",
                "3.0.0",
                "filter-sources",
                "<sourceDirectory>src/templates</sourceDirectory>");
    }

    @Override
    void declareProcessor() throws IOException {
        shop.replace("checkout/pom.xml", "</dependencies>", """
                  <dependency>
                    <groupId>org.projectlombok</groupId><artifactId>lombok</artifactId><version>1.18.42</version>
                  </dependency>
                </dependencies>
                <properties><maven.compiler.proc>full</maven.compiler.proc></properties>
                """);
    }

    private void addToCheckout(String group, String plugin, String version, String goal, String settings)
            throws IOException {
        shop.replace("checkout/pom.xml", "</project>", """
                  <build><plugins><plugin>
                    <groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>
                    <executions><execution>
                      <goals><goal>%s</goal></goals><configuration>%s</configuration>
                    </execution></executions>
                  </plugin></plugins></build>
                </project>
                """.formatted(group, plugin, version, goal, settings));
    }
}
