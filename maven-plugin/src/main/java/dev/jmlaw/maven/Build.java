package dev.jmlaw.maven;

import dev.jmlaw.JmlawException;
import dev.jmlaw.Layout;
import dev.jmlaw.Plan;
import dev.jmlaw.Request;
import dev.jmlaw.SourceSet;
import dev.jmlaw.TestRun;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Dependency;
import org.apache.maven.project.MavenProject;

/** One run of Maven as a plan sees it, shared by all goals in all modules. */
final class Build {
    private final List<Module> modules;
    private final Layout layout;
    private final Libraries libraries;
    private final boolean cleans;
    /** By source set: the roots that its module had when its turn came. */
    private final Map<String, List<Path>> learntRoots = new HashMap<>();

    private final Map<String, Rendezvous> rendezvous = new HashMap<>();
    private final Set<String> said = new HashSet<>();
    private final RootSwap rootSwap = new RootSwap();
    private Plan plan;
    private Request rewritten;

    Build(Reactor reactor, Libraries libraries, boolean cleans) {
        modules = reactor.modules();
        layout = new Layout(reactor.root().resolve(""), reactor.buildFolder());
        this.libraries = libraries;
        this.cleans = cleans;
    }

    Layout layout() {
        return layout;
    }

    Libraries libraries() {
        return libraries;
    }

    Rendezvous rendezvous(String execution) {
        return rendezvous.computeIfAbsent(execution, key -> new Rendezvous());
    }

    boolean isFirst(String message) {
        return said.add(message);
    }

    boolean isRewritten(Request request) {
        return rewritten != null && rewritten.equals(request);
    }

    void markRewritten(Request request) {
        rewritten = request;
    }

    void requireSame(Plan modulePlan, MavenProject project) {
        if (plan != null && !plan.equals(modulePlan)) {
            throw new JmlawException("error: " + project.getArtifactId() + " has another plan than the modules before"
                    + " it\nhelp: one plan serves the whole build; set `plan` or `steps` in the parent POM alone");
        }
        plan = modulePlan;
    }

    /** Takes note of the roots that a module's generators have added by now. */
    void learnRoots(MavenProject project) {
        Module module = new Module(project);
        for (Scope scope : Scope.values()) {
            List<Path> known = learntRoots.computeIfAbsent(module.name(scope), name -> new ArrayList<>());
            module.currentRoots(scope)
                    .filter(root -> !root.startsWith(layout.copies()))
                    .forEach(known::add);
        }
    }

    boolean hasGeneratedSources(MavenProject project) {
        return Stream.of(Scope.values())
                .anyMatch(scope ->
                        !sourceSet(new Module(project), scope).generated().isEmpty());
    }

    void requireRewriteInChangedModules(Properties commandLine) {
        modules.stream().filter(module -> !module.runsRewrite(commandLine)).forEach(module -> {
            for (Scope scope : Scope.values()) {
                sourceSet(module, scope).roots().forEach(root -> Bystander.requireUnchanged(module, root, layout));
            }
        });
    }

    void compileCopies(MavenSession session, MavenProject project) {
        Map<Path, Path> byRoot = new HashMap<>();
        rewritten.sourceSets().forEach(set -> set.roots().forEach(root -> byRoot.put(root, layout.copyOf(root))));
        rootSwap.keepSwapped(session, project, byRoot);
    }

    List<SourceSet> sourceSets() {
        return modules.stream()
                .flatMap(it -> Stream.of(Scope.values()).map(scope -> sourceSet(it, scope)))
                .toList();
    }

    private SourceSet sourceSet(Module module, Scope scope) {
        Stream<Path> learnt = learntRoots.getOrDefault(module.name(scope), List.of()).stream();
        List<Path> roots = Stream.concat(module.declaredRoots(scope), learnt).toList();
        // Until a module's generators have run, their last output stands in, unless this run deletes it.
        boolean generatorsRan = scope == Scope.MAIN && learntRoots.containsKey(module.name(scope));
        Stream<Path> leftovers = generatorsRan || cleans
                ? Stream.empty()
                : module.leftoverRoots(scope).filter(folder -> roots.stream()
                        .noneMatch(it -> it.startsWith(folder) || folder.startsWith(it)));
        List<Path> all = Stream.concat(roots.stream(), leftovers)
                .filter(root -> !root.equals(module.processorOutput(scope)))
                .distinct()
                .toList();
        return new SourceSet(
                module.name(scope),
                scope == Scope.TEST,
                all.stream()
                        .filter(root -> !root.startsWith(module.buildFolder()))
                        .toList(),
                all.stream()
                        .filter(root -> root.startsWith(module.buildFolder()))
                        .toList(),
                module.foreignFolders(scope),
                module.encoding(scope),
                module.release(scope),
                sees(module, scope));
    }

    private Set<String> sees(Module module, Scope scope) {
        Set<String> names = new HashSet<>(Set.of(module.name(Scope.MAIN)));
        addUpstream(module, scope, names);
        return names;
    }

    private void addUpstream(Module module, Scope scope, Set<String> names) {
        for (Dependency dependency : module.dependencies(scope).toList()) {
            boolean tests = "test-jar".equals(dependency.getType()) || "tests".equals(dependency.getClassifier());
            for (Module other : modules) {
                if (other.is(dependency.getGroupId(), dependency.getArtifactId(), dependency.getVersion())) {
                    if (tests) {
                        names.add(other.name(Scope.TEST));
                    }
                    if (names.add(other.name(Scope.MAIN))) {
                        addUpstream(other, Scope.MAIN, names);
                    }
                }
            }
        }
    }

    List<TestRun> testRuns() {
        return modules.stream().map(this::testRun).toList();
    }

    /** The output folders bring the resources; the gate puts its own classes in front of theirs. */
    private TestRun testRun(Module module) {
        Set<String> visible = new HashSet<>(sees(module, Scope.TEST));
        visible.add(module.name(Scope.TEST));
        Stream<Path> outputs = Stream.concat(Stream.of(module), modules.stream())
                .flatMap(other -> Stream.of(Scope.TEST, Scope.MAIN)
                        .filter(scope -> visible.contains(other.name(scope)))
                        .map(other::outputFolder));
        List<Path> classpath = Stream.concat(outputs, libraries.forRunningTests(module).stream())
                .distinct()
                .toList();
        return new TestRun(module.name(Scope.TEST), classpath, module.resolve(""));
    }
}
