package dev.jmlaw.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A process that has ended, and all that it printed. */
record Run(int exitCode, String log) {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    static Run in(Path folder, List<String> program, String... arguments) throws IOException, InterruptedException {
        // A file, since a daemon that the process leaves behind would hold a pipe open.
        Path log = Files.createTempFile("jmlaw-test", ".log");
        try {
            ProcessBuilder builder = new ProcessBuilder(
                    Stream.concat(program.stream(), Stream.of(arguments)).toList());
            builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
            builder.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
            builder.directory(folder.toFile()).redirectErrorStream(true).redirectOutput(log.toFile());
            int exitCode = builder.start().waitFor();
            return new Run(exitCode, new String(Files.readAllBytes(log), StandardCharsets.UTF_8));
        } finally {
            Files.delete(log);
        }
    }

    String succeeded() {
        assertThat(exitCode).withFailMessage(() -> "the run failed:\n" + log).isZero();
        return log;
    }

    /** Whatever goes wrong, the user is to see a message and no stack trace. */
    String failed() {
        assertThat(exitCode).withFailMessage(() -> "the run succeeded:\n" + log).isNotZero();
        assertThat(log).doesNotContainPattern("\\sat dev\\.jmlaw\\.(gradle|maven|Jmlaw)");
        return log;
    }
}
