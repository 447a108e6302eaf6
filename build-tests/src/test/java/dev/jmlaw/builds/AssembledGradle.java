package dev.jmlaw.builds;

import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * A Gradle for machines that reach only Maven's repositories, which hold no distribution of it. They do hold its API
 * jar, and up to version 8.8 that is nearly all of Gradle in one file: the client, the daemon and the caches. This lays
 * it out as a distribution, in which every module is an empty jar that points at the big one.
 *
 * <p>The jar has no Kotlin scripts, and no compiler plugin: this Gradle starts javac, and never compiles incrementally.
 */
final class AssembledGradle {
    private static final String VERSION = "8.8";
    private static final Path HOME = Folders.TOOLS.resolve("gradle");
    private static final Path LIB = HOME.resolve("lib");
    private static final Path SCRIPT = HOME.resolve("init.d/compile.gradle");
    private static final Pattern RENAMED_JUNIT =
            Pattern.compile("org.gradle.internal.impldep.(?=junit|org.junit|org.opentest4j)");

    private AssembledGradle() {}

    static List<String> command() throws IOException {
        if (!Files.exists(SCRIPT)) {
            assemble();
        }
        return List.of(
                Run.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                LIB.resolve("gradle-launcher-" + VERSION + ".jar").toString(),
                "org.gradle.launcher.GradleMain",
                "-Dorg.gradle.internal.instrumentation.agent=false");
    }

    private static void assemble() throws IOException {
        Folders.delete(HOME);
        Files.createDirectories(LIB.resolve("plugins"));
        List<String> parts = new ArrayList<>();
        for (Path part : list(Folders.TOOLS.resolve("gradle-parts"))) {
            parts.add(Files.copy(part, LIB.resolve(part.getFileName()))
                    .getFileName()
                    .toString());
        }

        Set<String> modules = new TreeSet<>(Set.of("gradle-launcher", "gradle-instrumentation-agent"));
        Set<String> libraries = new TreeSet<>();
        try (FileSystem api = FileSystems.newFileSystem(LIB.resolve("gradle-api-" + VERSION + ".jar"))) {
            // A bundled SSH library's file system, which the JVM would load too early.
            Files.delete(api.getPath("META-INF/services/java.nio.file.spi.FileSystemProvider"));
            useTheProjectsJUnit(api);
            for (Path file : list(api.getPath("/"))) {
                if (file.toString().matches("/gradle-.*(classpath|plugins)\\.properties")) {
                    modules.addAll(values(file, "projects", "optional", "plugins"));
                    libraries.addAll(values(file, "runtime"));
                }
            }
        }
        libraries.removeAll(parts);
        for (String module : modules) {
            writePointer(module + "-" + VERSION + ".jar", module, parts);
        }
        for (String library : libraries) {
            writePointer(library, library, parts);
        }
        Files.createDirectories(SCRIPT.getParent());
        Files.writeString(SCRIPT, """
                allprojects {
                    tasks.withType(JavaCompile).configureEach {
                        options.incremental = false
                        options.fork = true
                        options.forkOptions.executable = System.getProperty('java.home') + '/bin/javac'
                    }
                }
                """);
    }

    /** The jar has a renamed copy of JUnit. The classes behind the {@code test} task get the real names back. */
    private static void useTheProjectsJUnit(FileSystem api) throws IOException {
        Remapper realNames = new Remapper() {
            @Override
            public String map(String name) {
                return RENAMED_JUNIT.matcher(name).replaceAll("");
            }

            @Override
            public Object mapValue(Object constant) {
                return constant instanceof String text ? map(text) : super.mapValue(constant);
            }
        };
        for (Path file : Folders.walk(api.getPath("org/gradle/api/internal/tasks/testing"))) {
            if (file.toString().endsWith(".class")) {
                ClassWriter restored = new ClassWriter(0);
                new ClassReader(Files.readAllBytes(file)).accept(new ClassRemapper(restored, realNames), 0);
                Files.write(file, restored.toByteArray());
            }
        }
    }

    private static void writePointer(String jar, String module, List<String> parts) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, String.join(" ", parts));
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(LIB.resolve(jar)), manifest)) {
            out.putNextEntry(new JarEntry(module + "-classpath.properties"));
            out.write(("projects=\nruntime=" + String.join(",", parts)).getBytes(StandardCharsets.UTF_8));
        }
    }

    private static List<String> values(Path file, String... keys) throws IOException {
        Properties properties = new Properties();
        try (Reader text = Files.newBufferedReader(file)) {
            properties.load(text);
        }
        return Stream.of(keys)
                .flatMap(key -> Stream.of(properties.getProperty(key, "").split(",")))
                .filter(value -> !value.isEmpty())
                .toList();
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }
}
