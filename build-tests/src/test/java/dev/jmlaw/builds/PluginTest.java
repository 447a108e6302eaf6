package dev.jmlaw.builds;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmlaw.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** What both plugins must do, on the two-module shop. A subclass says how to ask its build tool for each thing. */
abstract class PluginTest {
    static final String PLAN = "refactoring.toml";
    static final String BOOK = "catalog/src/main/java/shop/catalog/Book.java";
    static final String ITEM = "catalog/src/main/java/shop/catalog/Item.java";
    static final String TILL = "checkout/src/main/java/shop/checkout/Till.java";
    static final String TILL_TEST = "checkout/src/test/java/shop/checkout/TillTest.java";

    @TempDir
    Path scratch;

    Checkout shop;

    /** Builds the jars, the sources jar and the test classes of all modules, in parallel. */
    abstract Run build(String... options) throws Exception;

    abstract Run compileCatalog() throws Exception;

    /** Runs the plugin's goal or task for {@code check}, {@code diff}, {@code apply} or {@code verify}. */
    abstract Run jmlaw(String verb, String... options) throws Exception;

    /** The option that sets one of the plugin's properties. */
    abstract String property(String assignment);

    abstract String buildFolder();

    /** A module's folder of {@code main}, {@code test} or {@code extra} classes. */
    abstract String classes(String module, String sourceSet);

    abstract String catalogSourcesJar();

    abstract void declareSteps(String steps) throws IOException;

    abstract void declareLatin1() throws IOException;

    /** Has checkout compile {@code src/extra/java} against its other classes. */
    abstract void declareExtraSources() throws IOException;

    /** Has checkout generate sources, by copying {@code src/templates}. */
    abstract void declareGenerator() throws IOException;

    /** Has checkout run Lombok. */
    abstract void declareProcessor() throws IOException;

    @BeforeEach
    void checkOut() throws IOException {
        shop = Checkout.of("projects/shop", scratch);
    }

    String compiled(String module, String sourceSet, String name) {
        return shop.disassemble(classes(module, sourceSet) + "/shop/" + module + "/" + name + ".class");
    }

    /** Has checkout's test reach the plan's field through one of catalog's test classes. */
    void shareATestClass() throws IOException {
        shop.write("catalog/src/test/java/shop/catalog/Samples.java", """
                package shop.catalog;
                public class Samples { public static Book book() { return new Book(40); } }
                """);
        shop.replace(TILL_TEST, "book.cost", "shop.catalog.Samples.book().cost");
    }

    void assertRewritten() {
        assertThat(compiled("catalog", "main", "Item")).contains("public int cents;");
        assertThat(compiled("checkout", "main", "Till")).contains("Book.cents:I");
    }

    void assertOriginal() {
        assertThat(compiled("catalog", "main", "Item")).doesNotContain("cents");
        assertThat(compiled("checkout", "main", "Till")).contains("Book.cost:I");
    }

    @Test
    void compilesRewrittenCopiesOfAllModulesAndTests() throws Exception {
        shop.commit();
        build().succeeded();

        assertRewritten();
        assertThat(compiled("checkout", "test", "TillTest")).contains("Book.cents:I");
        assertThat(shop.readFromJar(catalogSourcesJar(), "shop/catalog/Book.java"))
                .contains("ensures cents == price;");
        assertThat(shop.read(buildFolder() + "/jmlaw/" + TILL)).contains("getLeft().cents");
        assertThat(shop.git("status", "--porcelain")).isEmpty();
    }

    @Test
    void followsThePlanAndTheSourcesWithoutAClean() throws Exception {
        shop.write("checkout/src/main/java/shop/checkout/Old.java", "package shop.checkout; class Old {}");
        build().succeeded();
        var classes = shop.stamps(".class");
        var sources = shop.stamps(".java");
        build().succeeded();
        assertThat(shop.stamps(".class")).isNotEmpty().isEqualTo(classes);
        assertThat(shop.stamps(".java")).isEqualTo(sources);

        shop.delete("checkout/src/main/java/shop/checkout/Old.java");
        build().succeeded();
        assertThat(shop.stamps("Old.class")).isEmpty();

        shop.delete(PLAN);
        assertThat(build().succeeded()).containsOnlyOnce(Plan.NONE);
        assertOriginal();
        assertThat(shop.readFromJar(catalogSourcesJar(), "shop/catalog/Book.java"))
                .isEqualTo(shop.read(BOOK));
    }

    @Test
    void aRefusalFailsTheBuildAndNamesBothPlaces() throws Exception {
        shop.write("checkout/src/main/java/shop/checkout/Voucher.java", """
                package shop.checkout;
                class Voucher extends shop.catalog.Item {
                    int cents;
                }
                """);
        // The rival is in a module that this build does not compile.
        assertThat(compileCatalog().failed())
                .contains("move-field-to-superclass", "refactoring.toml:", "Voucher.java:3");
        assertThat(shop.stamps(".class")).isEmpty();
    }

    @Test
    void checksShowsAndAppliesThePlan() throws Exception {
        shop.commit();
        jmlaw("check").succeeded();
        assertThat(shop.read(buildFolder() + "/jmlaw.html")).contains("move-field-to-superclass");
        assertThat(shop.path(buildFolder() + "/jmlaw/catalog")).doesNotExist();
        assertThat(jmlaw("diff").succeeded()).contains("\n+    public int cents;");
        assertThat(shop.git("status", "--porcelain")).isEmpty();

        jmlaw("apply").succeeded();
        assertThat(shop.read(ITEM)).contains("public int cents;");
        assertThat(shop.read(PLAN)).contains("applied = true");
        shop.git("apply", "--reverse", "--check", buildFolder() + "/jmlaw.patch");
        build().succeeded();
        assertRewritten();
    }

    @Test
    void takesStepsFromTheBuildFileUnlessSkipped() throws Exception {
        declareSteps(shop.read(PLAN));
        shop.delete(PLAN);
        build().succeeded();
        assertRewritten();

        build(property("jmlaw.skip=true")).succeeded();
        assertOriginal();
    }

    @Test
    void takesModulesExtraSourcesAndTheEncodingFromTheBuild() throws Exception {
        declareLatin1();
        declareExtraSources();
        shop.write("catalog/src/main/java/module-info.java", "module shop.catalog { exports shop.catalog; }");
        shop.write("checkout/src/extra/java/shop/checkout/Audit.java", """
                package shop.checkout;
                class Audit { int of(shop.catalog.Book book) { return book.cost; } }
                """);
        Files.writeString(shop.path(TILL), shop.read(TILL).replace("\"total \"", "\"à payer \""), ISO_8859_1);
        build().succeeded();

        assertRewritten();
        assertThat(compiled("checkout", "extra", "Audit")).contains("Book.cents:I");
        assertThat(shop.path(buildFolder() + "/jmlaw/" + TILL))
                .content(ISO_8859_1)
                .contains("à payer");
        assertThat(shop.path(classes("catalog", "main") + "/module-info.class")).exists();
    }

    @Test
    void readsGeneratedSourcesAndNeverEditsThem() throws Exception {
        String label = "checkout/src/templates/shop/checkout/Label.java";
        declareGenerator();
        shop.write(
                label, "package shop.checkout; class Label { int of(shop.catalog.Book book) { return book.stock; } }");
        build().succeeded();
        assertRewritten();
        assertThat(compiled("checkout", "main", "Label")).contains("Book.stock:I");

        shop.replace(label, "book.stock", "book.cost");
        assertThat(build().failed()).contains("rename-field", "Label.java:1");
    }

    @Test
    void annotationProcessorsRunOnTheCopies() throws Exception {
        declareProcessor();
        shop.write("checkout/src/main/java/shop/checkout/Receipt.java", """
                package shop.checkout;
                class Receipt {
                    @lombok.Getter int paid = new shop.catalog.Book(1).cost;
                }
                """);
        build().succeeded();
        assertThat(compiled("checkout", "main", "Receipt")).contains("getPaid()", "Book.cents:I");

        shop.append(PLAN, "[[step]]\nlaw = 'rename-field'\nclass = 'Receipt'\nfield = 'paid'\nto = 'sum'\n");
        assertThat(build().failed()).contains("rename-field", "Receipt.java:3");
    }

    @Test
    void theGateFailsWithoutOpenJml() throws Exception {
        shop.append(PLAN, "[verify]\nmode = 'check'\n");
        assertThat(jmlaw("verify", property("jmlaw.openjml=nowhere")).failed()).contains("OpenJML", "nowhere");
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "OPENJML_HOME", matches = ".+", disabledReason = "needs OpenJML")
    void theGateFailsACommitThatBreaksAPostcondition() throws Exception {
        shop.write(PLAN, "[verify]\nmode = 'esc'\n");
        shop.commit();
        jmlaw("verify", property("jmlaw.against=HEAD")).succeeded();

        shop.replace(BOOK, "cost = price;", "cost = 0;");
        assertThat(jmlaw("verify", property("jmlaw.against=HEAD")).failed()).contains(BOOK + ":");
        assertThat(shop.read(buildFolder() + "/jmlaw-gate/findings.sarif")).contains(BOOK);
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "OPENJML_HOME", matches = ".+", disabledReason = "needs OpenJML")
    void theGateRunsTheTestsWithRuntimeChecks() throws Exception {
        shop.append(PLAN, "[verify]\nmode = 'rac'\nfail-on = 'any'\n");
        jmlaw("verify").succeeded();

        // The test still passes; only the contract notices.
        shop.replace(BOOK, "cost = price;", "cost = price + 1;");
        assertThat(jmlaw("verify").failed()).contains(BOOK + ":");
    }
}
