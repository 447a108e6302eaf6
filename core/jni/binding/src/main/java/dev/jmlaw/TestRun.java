package dev.jmlaw;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One module's tests, for the gate's {@code rac} mode.
 *
 * @param sourceSet the name of the source set that holds them
 * @param classpath their libraries and resources
 */
public record TestRun(String sourceSet, List<Path> classpath, Path workingDirectory) {
    /** The version of the JUnit Platform on a classpath, if it is there. */
    public static Optional<String> junitPlatformVersion(List<Path> classpath) {
        return version("junit-platform-engine", classpath);
    }

    private static Optional<String> version(String library, List<Path> classpath) {
        Pattern jar = Pattern.compile(library + "-(\\d.*)\\.jar");
        return classpath.stream()
                .map(entry -> jar.matcher(String.valueOf(entry.getFileName())))
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .findFirst();
    }

    /** The runner is that of the framework on the classpath. */
    Map<String, Object> toJson(List<Integer> roots) {
        List<Path> entries = new ArrayList<>(classpath);
        String main = "org.junit.runner.JUnitCore";
        if (junitPlatformVersion(classpath).isPresent()) {
            // By name: the class cannot be linked here, where there is no JUnit.
            main = "dev.jmlaw.JUnitPlatformRunner";
            entries.add(ownJar());
        }
        return Map.of(
                "roots", roots,
                "classpath", entries,
                "workingDirectory", workingDirectory,
                "main", main,
                "arguments", List.of("{test}"));
    }

    private static Path ownJar() {
        try {
            return Path.of(TestRun.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException failure) {
            throw new JmlawException("error: jmlaw cannot find its own jar: " + failure.getMessage(), failure);
        }
    }
}
