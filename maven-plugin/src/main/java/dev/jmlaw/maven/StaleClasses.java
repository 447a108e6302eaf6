package dev.jmlaw.maven;

import dev.jmlaw.JmlawException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.stream.Stream;

/**
 * With {@code useIncrementalCompilation} off, the compiler plugin only compares times. It would keep the rewritten
 * classes when the plan goes, since the original sources are older.
 */
final class StaleClasses {
    private StaleClasses() {}

    /** Dates the module's classes back, if they were compiled from the other kind of sources. */
    static void expireOnSwitch(Module module, boolean compilesCopies) {
        Path marker = module.buildFolder().resolve("jmlaw.active");
        if (Files.exists(marker) == compilesCopies) {
            return;
        }
        try {
            for (Scope scope : Scope.values()) {
                expire(module.outputFolder(scope));
            }
            if (compilesCopies) {
                Files.createDirectories(marker.getParent());
                Files.createFile(marker);
            } else {
                Files.delete(marker);
            }
        } catch (IOException failure) {
            throw new JmlawException("error: cannot write in " + module.buildFolder() + ": " + failure);
        }
    }

    private static void expire(Path folder) throws IOException {
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.walk(folder) : Stream.empty()) {
            for (Path file :
                    files.filter(it -> it.toString().endsWith(".class")).toList()) {
                Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            }
        }
    }
}
