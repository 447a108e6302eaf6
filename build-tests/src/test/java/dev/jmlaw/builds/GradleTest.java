package dev.jmlaw.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Runs the Gradle in GRADLE_HOME. A deprecation warning fails the build. */
@EnabledIfEnvironmentVariable(named = "GRADLE_HOME", matches = ".+", disabledReason = "needs Gradle")
class GradleTest extends PluginTest {
    private static final String PLUGIN = "id 'dev.jmlaw' version '0.1.0'";

    private static Run gradle(Path folder, String... arguments) throws Exception {
        List<String> command = List.of(
                System.getenv("GRADLE_HOME") + "/bin/gradle",
                "--gradle-user-home=" + Folders.TOOLS.resolve("gradle-home"),
                "-Dorg.gradle.jvmargs=-Xmx768m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
                "-Dorg.gradle.daemon.idletimeout=180000",
                "-PjmlawRepository=" + Folders.REPOSITORY,
                "--warning-mode=fail");
        return Run.in(folder, command, arguments);
    }

    private Run gradle(List<String> tasks, String... options) throws Exception {
        return gradle(
                shop.folder(), Stream.concat(tasks.stream(), Stream.of(options)).toArray(String[]::new));
    }

    @AfterAll
    static void stopTheDaemon() throws Exception {
        gradle(Folders.TOOLS, "--stop").succeeded();
    }

    @Test
    void anotherCheckoutTakesTheRewriteFromTheCache() throws Exception {
        String cache = "\nbuildCache { local { directory = '../cache' } }\n";
        shop.append("settings.gradle", cache);
        build("--build-cache").succeeded();

        shop = Checkout.of("projects/shop", scratch);
        shop.append("settings.gradle", cache);
        assertThat(build("--build-cache").succeeded()).contains(":jmlawRewrite FROM-CACHE");
        assertRewritten();
    }

    @Test
    void reusesTheConfigurationWhenThePlanChanges() throws Exception {
        build().succeeded();
        shop.replace(PLAN, "cents", "pence");
        assertThat(build().succeeded()).contains("Reusing configuration cache");
        assertThat(compiled("checkout", "main", "Till")).contains("Book.pence:I");
    }

    @Test
    void mayBeAppliedToEachProjectAndConfiguredOnDemand() throws Exception {
        shop.write("build.gradle", "");
        for (String script : List.of("catalog/build.gradle", "checkout/build.gradle")) {
            shop.replace(script, "plugins {", "plugins {\n" + PLUGIN);
        }
        gradle(shop.path("catalog"), "--configure-on-demand", "--parallel", "jmlawCheck", "classes")
                .succeeded();
        assertThat(shop.read("build/jmlaw/" + TILL)).contains("getLeft().cents");

        gradle(List.of("--parallel", "classes")).succeeded();
        assertRewritten();
    }

    @Test
    void aModuleHasNoOriginalsOnItsSourcePath() throws Exception {
        shop.write("catalog/src/main/java/module-info.java", "module shop.catalog { exports shop.catalog; }");
        shop.append("catalog/build.gradle", "compileJava.doLast { println \"[${it.options.sourcepath.asPath}]\" }");
        Path copies = shop.folder().toRealPath().resolve("build/jmlaw/catalog/src/main/java");
        assertThat(compileCatalog().succeeded()).contains("[" + copies + "]");
    }

    @Test
    void aGeneratorInTheSameBuildCanBeExcluded() throws Exception {
        shop.append("settings.gradle", "include 'tool'\n");
        shop.write("tool/build.gradle", "plugins { id 'java' }");
        shop.write("tool/src/main/java/Tool.java", "class Tool {}");
        shop.append("build.gradle", "jmlaw { excludedProjects = [':tool'] }");
        declareGenerator();
        shop.append("checkout/build.gradle", "tasks.named('generate') { dependsOn ':tool:classes' }");
        build().succeeded();
        assertRewritten();
    }

    @Test
    void anIncludedBuildIsALibrary() throws Exception {
        shop.append("settings.gradle", "includeBuild 'boxes'\n");
        shop.write("boxes/settings.gradle", "");
        shop.write("boxes/build.gradle", "plugins { id 'java-library' }\ngroup = 'example'");
        shop.write("boxes/src/main/java/boxes/Box.java", "package boxes; public class Box<T> { public T content; }");
        shop.append("checkout/build.gradle", "dependencies { implementation 'example:boxes:1' }");
        shop.replace(TILL, "class Till {", "class Till { int of(boxes.Box<Book> box) { return box.content.cost; }");
        build().succeeded();
        assertRewritten();
    }

    @Test
    void checkRunsTheGateOnlyIfThePlanHasOne() throws Exception {
        assertThat(gradle(List.of("check", "-x", "test")).succeeded()).contains(":jmlawVerify");
        assertThat(shop.path("build/jmlaw-gate/cache")).doesNotExist();

        shop.append(PLAN, "[verify]\nmode = 'check'\nfail-on = 'any'\n");
        shop.replace(BOOK, "ensures cost == price", "ensures cost == \"price\"");
        assertThat(gradle(List.of("check", "-x", "test")).failed()).contains("':jmlawVerify'");
    }

    @Test
    void passesTheRewrittenTestsWithFixturesAndSharedTestClasses() throws Exception {
        shop.replace("catalog/build.gradle", "plugins {", "plugins {\nid 'java-test-fixtures'");
        shop.write("catalog/src/testFixtures/java/shop/catalog/Shelf.java", """
                package shop.catalog;
                public class Shelf { public static Book first = new Book(40); int worth = first.cost; }
                """);
        shop.append("checkout/build.gradle", """
                dependencies {
                    testImplementation testFixtures(project(':catalog')), project(':catalog').sourceSets.test.output
                }
                """);
        shareATestClass();
        shop.replace(TILL_TEST, "new Book(40)", "shop.catalog.Shelf.first");
        gradle(List.of("--configuration-cache", ":checkout:build")).succeeded();
        assertThat(shop.read("checkout/build/test-results/test/TEST-shop.checkout.TillTest.xml"))
                .contains("tests=\"1\" skipped=\"0\" failures=\"0\"");
        assertRewritten();
    }

    @Test
    void keepsWhatAScriptSaysOfATasksSourcesAndOfTheBuildFolder() throws Exception {
        shop.write("build.gradle", """
                plugins { %s apply false }
                project(':checkout') { apply plugin: 'java'; compileJava.source 'more' }
                apply plugin: 'dev.jmlaw'
                allprojects { layout.buildDirectory = file('out') }
                """.formatted(PLUGIN));
        shop.write("checkout/more/Early.java", "class Early {}");
        shop.write("catalog/src/main/java/shop/catalog/Draft.java", "package shop.catalog; class Draft {}");
        shop.write("catalog/more/Tag.java", "package shop.catalog; class Tag {}");
        shop.append("catalog/build.gradle", """
                sourceSets.main.java.exclude { it.name == 'Draft.java' }
                compileJava.source = sourceSets.main.java + fileTree('more')
                javadoc.source = sourceSets.main.allJava
                """);
        gradle(List.of("--configuration-cache", "classes", ":catalog:javadoc")).succeeded();

        assertThat(shop.read("out/jmlaw/" + TILL)).contains("getLeft().cents");
        assertThat(shop.path("catalog/out/classes/java/main/shop/catalog")
                        .toFile()
                        .list())
                .containsExactlyInAnyOrder("Book.class", "Item.class", "Tag.class");
        assertThat(shop.path("checkout/out/classes/java/main/Early.class")).exists();
        assertThat(shop.read("catalog/out/docs/javadoc/shop/catalog/Item.html")).contains("cents");
    }

    @Test
    void takesStepsFromAKotlinScript() throws Exception {
        Checkout counter = Checkout.of("projects/counter", scratch);
        gradle(counter.folder(), "classes").succeeded();
        assertThat(counter.disassemble("build/classes/java/main/counter/Counter.class"))
                .contains("private int count;");
    }

    @Override
    Run build(String... options) throws Exception {
        return gradle(List.of("--parallel", "--configuration-cache", "assemble", "testClasses"), options);
    }

    @Override
    Run compileCatalog() throws Exception {
        return gradle(List.of(":catalog:classes"));
    }

    @Override
    Run jmlaw(String verb, String... options) throws Exception {
        String task = "jmlaw" + verb.substring(0, 1).toUpperCase(Locale.ROOT) + verb.substring(1);
        return gradle(List.of("--configuration-cache", task), options);
    }

    @Override
    String property(String assignment) {
        return "-P" + assignment;
    }

    @Override
    String buildFolder() {
        return "build";
    }

    @Override
    String classes(String module, String sourceSet) {
        return module + "/build/classes/java/" + sourceSet;
    }

    @Override
    String catalogSourcesJar() {
        return "catalog/build/libs/catalog-sources.jar";
    }

    @Override
    void declareSteps(String steps) throws IOException {
        shop.append("build.gradle", "jmlaw { steps = '''" + steps + "''' }");
    }

    @Override
    void declareLatin1() throws IOException {
        shop.append("checkout/build.gradle", "compileJava.options.encoding = 'ISO-8859-1'\n");
    }

    @Override
    void declareExtraSources() throws IOException {
        shop.append("checkout/build.gradle", """
                sourceSets { extra }
                dependencies { extraImplementation sourceSets.main.output, project(':catalog') }
                assemble.dependsOn extraClasses
                """);
    }

    @Override
    void declareGenerator() throws IOException {
        shop.append("checkout/build.gradle", """
                sourceSets.main.java.srcDir tasks.register('generate', Sync) {
                    from 'src/templates'
                    into layout.buildDirectory.dir('generated/templates')
                }
                """);
    }

    @Override
    void declareProcessor() throws IOException {
        shop.append("checkout/build.gradle", """
                dependencies {
                    compileOnly 'org.projectlombok:lombok:1.18.42'
                    annotationProcessor 'org.projectlombok:lombok:1.18.42'
                }
                """);
    }
}
