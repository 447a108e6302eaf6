package dev.jmlaw.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Runs the Maven that the POM names, or the machine's own. The plugin comes from the package alone. */
class MavenTest extends PluginTest {
    private static final String MAVEN = Folders.TOOLS
            .resolve("apache-maven-" + System.getProperty("tested.maven") + "/bin/mvn")
            .toString();
    private static final Path DOWNLOADS = Folders.TOOLS.resolve("maven-downloads");
    private static final Path SETTINGS = Folders.TOOLS.resolve("settings.xml");
    private static final String PLUGIN = "<artifactId>jmlaw-maven-plugin</artifactId>";
    private static final String BUILD_HELPER = "org.codehaus.mojo:build-helper-maven-plugin:3.6.1";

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
                MAVEN,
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
    void passesTheRewrittenTestsWithATestJarAfterACleanAndWhenTheGoalRunsTwice() throws Exception {
        addPlugin("catalog", "org.apache.maven.plugins:maven-jar-plugin:3.4.2", "test-jar", "");
        shop.replace("checkout/pom.xml", "</dependencies>", """
                  <dependency>
                    <groupId>example</groupId><artifactId>catalog</artifactId><version>1</version>
                    <type>test-jar</type><scope>test</scope>
                  </dependency>
                </dependencies>
                """);
        shareATestClass();
        String log = maven("mvn", shop.folder(), "clean", "compile", "package").succeeded();
        assertThat(log).contains("Tests run: 1, Failures: 0");
        assertRewritten();
    }

    @Test
    void findsThePlanAndTheOtherModulesFromInsideOne() throws Exception {
        maven(MAVEN, shop.path("catalog"), "compile").succeeded();
        assertThat(compiled("catalog", "main", "Item")).contains("public int cents;");
        assertThat(shop.read("target/jmlaw/" + TILL)).contains("getLeft().cents");
    }

    @Test
    void theParentNeedNotBeTheAggregatorWhichIsThenCleanedLast() throws Exception {
        shop.write("parent/pom.xml", shop.read("pom.xml").replaceAll("(?s)<modules>.*</modules>", ""));
        shop.write("pom.xml", aggregator("all", "<module>nested</module><module>parent</module>"));
        shop.write("nested/pom.xml", aggregator("nested", "<module>../checkout</module><module>../catalog</module>"));
        for (String pom : List.of("catalog/pom.xml", "checkout/pom.xml")) {
            shop.replace(pom, "</parent>", "<relativePath>../parent</relativePath></parent>");
        }
        maven(List.of("clean", "compile")).succeeded();
        assertRewritten();

        var classes = shop.stamps(".class");
        maven(List.of("-pl", "checkout", "-am", "compile")).succeeded();
        assertThat(shop.stamps(".class")).isEqualTo(classes);
        assertThat(shop.read("parent/target/jmlaw/" + TILL)).contains("getLeft().cents");
    }

    @Test
    void aModuleThatThePlanChangesMayNotLeaveOutTheGoal() throws Exception {
        shop.replace(
                "checkout/pom.xml", "</project>", "<properties><jmlaw.skip>true</jmlaw.skip></properties></project>");
        assertThat(compileCatalog().failed()).contains(TILL, "checkout does not run jmlaw:rewrite");
    }

    @Test
    void theSourcesJarHasTheCopiesOfAddedRoots() throws Exception {
        String audit = "shop/catalog/Audit.java";
        addPlugin("catalog", BUILD_HELPER, "add-source", "<sources><source>src/extra/java</source></sources>");
        shop.write(
                "catalog/src/extra/java/" + audit, "package shop.catalog; class Audit { int n = new Book(1).cost; }");
        shop.append(PLAN, "[[step]]\nlaw = 'rename-class'\nclass = 'Audit'\nto = 'Review'\n");
        maven(List.of("-pl", "catalog", "package")).succeeded();
        assertThat(shop.entriesOf(catalogSourcesJar()))
                .contains("shop/catalog/Review.java")
                .doesNotContain(audit);
    }

    @Test
    void rootsInTheCompilersOwnSettingsAreRewrittenOrElseProtected() throws Exception {
        String roots =
                "<compileSourceRoots><root>src/main/java</root><root>src/main/java21</root></compileSourceRoots>";
        addPlugin("catalog", "org.apache.maven.plugins:maven-compiler-plugin:3.14.1", "compile", roots);
        shop.replace("catalog/pom.xml", "<execution>", "<execution><id>default-compile</id>");
        compileCatalog().succeeded();
        assertThat(compiled("catalog", "main", "Item")).contains("public int cents;");

        shop.write("catalog/src/main/java21/Fast.java", "class Fast { int n = new shop.catalog.Book(1).cost; }");
        assertThat(compileCatalog().failed()).contains("rename-field", "Fast.java:1");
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
        addPlugin("checkout", BUILD_HELPER, "add-test-source", "<sources><source>src/extra/java</source></sources>");
    }

    @Override
    void declareGenerator() throws IOException {
        addPlugin(
                "checkout",
                "org.codehaus.mojo:templating-maven-plugin:3.0.0",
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

    private static String aggregator(String name, String modules) {
        return """
                <project>
                  <modelVersion>4.0.0</modelVersion>
                  <groupId>example</groupId><artifactId>%s</artifactId><version>1</version><packaging>pom</packaging>
                  <modules>%s</modules>
                </project>
                """.formatted(name, modules);
    }

    private void addPlugin(String module, String plugin, String goal, String settings) throws IOException {
        String[] coordinates = plugin.split(":");
        shop.replace(module + "/pom.xml", "</project>", """
                  <build><plugins><plugin>
                    <groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>
                    <executions><execution>
                      <goals><goal>%s</goal></goals><configuration>%s</configuration>
                    </execution></executions>
                  </plugin></plugins></build>
                </project>
                """.formatted(
                        coordinates[0], coordinates[1], coordinates[2], goal, settings));
    }
}
