package dev.jmlaw.builds;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The folders that the POM hands to the tests. */
final class Folders {
    static final Path FIXTURES = property("jmlaw.top").resolve("fixtures");
    static final Path REPOSITORY = property("jmlaw.dist").resolve("repository");
    static final Path EXAMPLE_LIBRARIES = property("jmlaw.examples");
    /** The build tools and their downloads, kept from one run of the tests to the next. */
    static final Path TOOLS = property("tools");

    private Folders() {}

    private static Path property(String name) {
        return Path.of(System.getProperty(name)).toAbsolutePath().normalize();
    }

    /** The folder and everything in it; nothing if it does not exist. */
    static List<Path> walk(Path folder) throws IOException {
        try (Stream<Path> paths = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
            return paths.toList();
        }
    }

    static void delete(Path folder) throws IOException {
        for (Path path : walk(folder).stream().sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(path);
        }
    }
}
