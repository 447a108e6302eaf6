package dev.jmlaw.maven;

import dev.jmlaw.JmlawException;
import dev.jmlaw.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * A module that does not run the rewrite. If the plan changes it, its original sources might still compile against the
 * others' rewritten classes, and behave differently.
 */
final class Bystander {
    private Bystander() {}

    static void requireUnchanged(Module module, Path root, Layout layout) {
        Path copies = layout.copyOf(root);
        try (Stream<Path> files = Files.isDirectory(copies) ? Files.walk(copies) : Stream.empty()) {
            for (Path copy : files.filter(Files::isRegularFile).sorted().toList()) {
                Path original = root.resolve(copies.relativize(copy));
                if (!Files.exists(original) || Files.mismatch(original, copy) >= 0) {
                    throw new JmlawException(
                            """
                            error: the plan changes %s, but %s does not run jmlaw:rewrite
                            help: have that module inherit or declare the plugin's execution, and do not skip it there\
                            """.formatted(original, module.project().getArtifactId()));
                }
            }
        } catch (IOException failure) {
            throw new JmlawException("error: cannot compare " + root + " with its copy: " + failure);
        }
    }
}
