package dev.jmlaw.builds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmlaw.Command;
import dev.jmlaw.Jmlaw;
import dev.jmlaw.JmlawException;
import dev.jmlaw.Layout;
import dev.jmlaw.Plan;
import dev.jmlaw.Request;
import dev.jmlaw.SourceSet;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The native library inside a JVM: loading it, and surviving it. */
class BindingTest {
    private static final String RENAMED = "+    private /*@ spec_public @*/ int größe;";

    @TempDir
    Path scratch;

    private Checkout counter;

    /** One call of the core, which gives the patch or the message. */
    public record Diff(Path folder) implements Callable<String> {
        public static void main(String[] folder) {
            System.out.println(new Diff(Path.of(folder[0])).call());
        }

        @Override
        public String call() {
            Plan plan =
                    new Plan.Steps("[[step]]\nlaw = \"rename-field\"\nclass = 'Counter'\nfield = 'n'\nto = 'größe'");
            List<Path> roots = List.of(folder.resolve("src/main/java"));
            SourceSet main = new SourceSet("main", false, roots, List.of(), List.of(), null, null, Set.of());
            Layout layout = new Layout(folder, folder.resolve("build"));
            Path jdk = Path.of(System.getProperty("java.home"));
            try {
                return Jmlaw.run(new Request(Command.DIFF, plan, layout, List.of(main), List.of(), jdk, null))
                        .output();
            } catch (JmlawException failure) {
                return failure.getMessage();
            }
        }
    }

    @BeforeEach
    void checkOut() throws IOException {
        counter = Checkout.of("projects/counter", scratch);
    }

    @Test
    void classLoadersLoadItSideBySide() {
        assertThat(IntStream.range(0, 4).parallel().mapToObj(i -> diffInNewClassLoader()))
                .allSatisfy(patch -> assertThat(patch).contains(RENAMED));
    }

    @Test
    void leavesNoCopyInTheFolderThatItIsGiven() throws Exception {
        Path folder = scratch.resolve("native");
        assertThat(diffInNewJvm("-Djmlaw.tmpdir=" + folder)).contains("+++ b/src/main/java/counter/Counter.java");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void callsLeaveNoThreadsOrOpenFiles() throws IOException {
        Diff diff = new Diff(counter.folder());
        diff.call();
        long before = count("/proc/self/task") + count("/proc/self/fd");
        for (int call = 0; call < 50; call++) {
            assertThat(diff.call()).contains(RENAMED);
        }
        // The JVM starts a few threads of its own; a leak would add fifty.
        assertThat(count("/proc/self/task") + count("/proc/self/fd")).isLessThan(before + 20);
    }

    @Test
    void aPanicIsAnException() throws Exception {
        Path library = Folders.EXAMPLE_LIBRARIES.resolve(System.mapLibraryName("panicking"));
        assertThat(diffInNewJvm("-Djmlaw.library=" + library)).containsPattern("error: jmlaw broke.*the engine broke");
    }

    @Test
    void deepNestingDoesNotKillTheJvm() throws IOException {
        String sum = "(n + ".repeat(10_000) + "1" + ")".repeat(10_000);
        counter.replace("src/main/java/counter/Counter.java", "n++;", "n = " + sum + ";");
        assertThat(new Diff(counter.folder()).call()).contains("Counter.java");
    }

    @Test
    void aPlatformWithoutALibraryIsToldWhatToDo() throws Exception {
        assertThat(diffInNewJvm("-Dos.arch=riscv64"))
                .contains("no native library for", "riscv64", "cargo build --release -p jmlaw-jni", "-Djmlaw.library=");
    }

    private String diffInNewJvm(String option) throws Exception {
        List<String> java = List.of(Run.JAVA, option, "-cp", System.getProperty("java.class.path"));
        return Run.in(scratch, java, Diff.class.getName(), counter.folder().toString())
                .succeeded();
    }

    private String diffInNewClassLoader() {
        URL[] classpath = Stream.of(Diff.class, Jmlaw.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader loader = new URLClassLoader(classpath, ClassLoader.getPlatformClassLoader())) {
            Object diff = loader.loadClass(Diff.class.getName())
                    .getConstructor(Path.class)
                    .newInstance(counter.folder());
            return (String) ((Callable<?>) diff).call();
        } catch (Exception failure) {
            throw new AssertionError(failure);
        }
    }

    private static long count(String folder) throws IOException {
        try (Stream<Path> entries = Files.list(Path.of(folder))) {
            return entries.count();
        }
    }
}
