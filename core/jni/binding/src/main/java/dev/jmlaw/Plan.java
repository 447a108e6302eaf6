package dev.jmlaw;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A plan: a file, or text written in the build file. */
public sealed interface Plan {
    /** The plan's name at the root of a build, unless the build names another. */
    String DEFAULT_FILE = "refactoring.toml";

    /** What a plugin says when {@link #find} finds nothing. */
    String NONE = "jmlaw: there is no " + DEFAULT_FILE + " at the root of the build, so nothing is rewritten";

    record InFile(Path path) implements Plan {}

    record Steps(String text) implements Plan {}

    /**
     * The plan that a plugin's settings choose. A file that the build names counts even if it is missing, so that a
     * misspelt name is an error.
     *
     * @param file the {@code plan} setting, or null
     * @param steps the {@code steps} setting, or null
     */
    static Optional<Plan> find(Path base, Path file, String steps) {
        if (file != null && steps != null) {
            throw new JmlawException("error: both `plan` and `steps` are set; keep one of them");
        }
        if (steps != null) {
            return Optional.of(new Steps(steps));
        }
        Path path = file != null ? base.resolve(file) : base.resolve(DEFAULT_FILE);
        return file != null || Files.exists(path) ? Optional.of(new InFile(path)) : Optional.empty();
    }
}
