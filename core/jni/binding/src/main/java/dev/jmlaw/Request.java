package dev.jmlaw;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One call of the core, for a whole build.
 *
 * @param plan null only for the gate, which needs none
 * @param classpath the libraries of all source sets, without the build's own classes
 * @param javaHome the JDK that the build compiles with
 * @param gate null but for {@link Command#VERIFY}
 */
public record Request(
        Command command,
        Plan plan,
        Layout layout,
        List<SourceSet> sourceSets,
        List<Path> classpath,
        Path javaHome,
        Gate gate) {

    /** The form that {@code jmlaw_engine::Request} reads. */
    String toJson() {
        Roots roots = new Roots(sourceSets);
        Map<String, Object> request = new LinkedHashMap<>();
        request.put("command", command.wireName);
        request.put("base", layout.base());
        if (plan instanceof Plan.InFile file) {
            request.put("plan", file.path());
        } else if (plan instanceof Plan.Steps steps) {
            request.put("planText", Map.of("origin", "steps in the build file", "text", steps.text()));
        }
        request.put("roots", roots.toJson(layout));
        request.put(
                "foreign",
                sourceSets.stream()
                        .flatMap(set -> set.foreign().stream())
                        .distinct()
                        .toList());
        request.put("classpath", classpath);
        request.put("release", newestRelease());
        request.put("javaHome", javaHome);
        if (command == Command.DIFF) {
            request.put("outputFile", layout.patch());
        }
        if (gate != null) {
            request.put("verify", verifyOptions(roots));
        }
        request.put("reports", reports());
        return Json.write(request);
    }

    private Map<String, Object> verifyOptions(Roots roots) {
        Map<String, Object> options = new LinkedHashMap<>();
        options.put("openjml", gate.openjml());
        options.put("against", gate.against());
        options.put("shard", gate.shard());
        options.put("onlyIfPlanned", gate.onlyIfPlanned());
        options.put("cache", layout.gate().resolve("cache"));
        options.put(
                "tests",
                gate.tests().stream()
                        .map(run -> run.toJson(roots.positionsOf(run.sourceSet())))
                        .toList());
        return options;
    }

    /** The rewrite, which runs in every build, writes none. */
    private List<Map<String, Object>> reports() {
        Map<String, Object> page = report("html", layout.page());
        return switch (command) {
            case REWRITE -> List.of();
            case CHECK, DIFF, APPLY -> List.of(page);
            case VERIFY ->
                List.of(
                        page,
                        report("sarif", layout.gate().resolve("findings.sarif")),
                        report("junit", layout.gate().resolve("junit.xml")));
        };
    }

    private static Map<String, Object> report(String format, Path file) {
        return Map.of("format", format, "path", file);
    }

    /** Null, which stands for the JDK's own, if any source set has no release. */
    private Integer newestRelease() {
        List<Integer> releases = sourceSets.stream().map(SourceSet::release).toList();
        return releases.stream().anyMatch(Objects::isNull)
                ? null
                : releases.stream().max(Integer::compare).orElse(null);
    }
}
