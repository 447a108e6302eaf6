package dev.jmlaw;

import java.nio.file.Path;

/**
 * Where jmlaw writes in a build.
 *
 * @param base the root of the build
 * @param buildFolder the root's {@code target} or {@code build}
 */
public record Layout(Path base, Path buildFolder) {
    /** Holds all rewritten sources. */
    public Path copies() {
        return buildFolder.resolve("jmlaw");
    }

    /** Copies mirror the build's own folders, so that a path in a compiler's message leads straight to the original. */
    public Path copyOf(Path root) {
        if (root.startsWith(base)) {
            return copies().resolve(root.equals(base) ? Path.of("root") : base.relativize(root));
        }
        boolean sameDrive = root.getRoot().equals(base.getRoot());
        Path copy = copies().resolve("outside");
        for (Path name : sameDrive ? base.relativize(root) : root) {
            copy = copy.resolve(name.toString().equals("..") ? "up" : name.toString());
        }
        return copy;
    }

    public Path patch() {
        return buildFolder.resolve("jmlaw.patch");
    }

    Path page() {
        return buildFolder.resolve("jmlaw.html");
    }

    /** Holds the gate's reports and its cache. */
    Path gate() {
        return buildFolder.resolve("jmlaw-gate");
    }
}
