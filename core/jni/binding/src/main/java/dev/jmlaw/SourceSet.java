package dev.jmlaw;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Sources that are compiled together, such as one module's tests. Paths are absolute, and need not exist.
 *
 * @param name unique in the build
 * @param test whether it holds tests, which the gate runs and does not prove
 * @param roots the folders that a plan may rewrite
 * @param generated the folders that it may only read
 * @param foreign folders of resources and of other languages' sources
 * @param encoding null for the default
 * @param release the compiler's {@code --release}, or null
 * @param sees the names of the other source sets that this one is compiled against
 */
public record SourceSet(
        String name,
        boolean test,
        List<Path> roots,
        List<Path> generated,
        List<Path> foreign,
        String encoding,
        Integer release,
        Set<String> sees) {

    Stream<Path> folders() {
        return Stream.concat(roots.stream(), generated.stream());
    }
}
