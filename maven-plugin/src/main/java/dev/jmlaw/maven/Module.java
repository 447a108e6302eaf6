package dev.jmlaw.maven;

import static java.util.stream.Collectors.toMap;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** What a module's POM says about its sources. It can be asked before the module's turn in the build. */
record Module(MavenProject project) {
    static final String COMPILER = "org.apache.maven.plugins:maven-compiler-plugin";
    static final String COMPILER_ROOTS = "compileSourceRoots";
    private static final String JMLAW = "dev.jmlaw:jmlaw-maven-plugin";
    private static final String BUILD_HELPER = "org.codehaus.mojo:build-helper-maven-plugin";

    boolean compilesJava() {
        return !project.getPackaging().equals("pom");
    }

    /** Whether the POM binds the rewrite to a phase, and nothing skips it. */
    boolean runsRewrite(Properties commandLine) {
        String skip =
                commandLine.getProperty("jmlaw.skip", property("jmlaw.skip").orElse(null));
        return executions(JMLAW, "rewrite")
                .filter(execution -> !"none".equals(execution.getPhase()))
                .anyMatch(execution -> !Boolean.parseBoolean(
                        setting(execution, "skip").map(Xpp3Dom::getValue).orElse(skip)));
    }

    boolean inheritsFrom(Module other) {
        return Stream.iterate(project, Objects::nonNull, MavenProject::getParent)
                .anyMatch(other.project::equals);
    }

    String name(Scope scope) {
        return project.getGroupId() + ":" + project.getArtifactId() + ":" + scope.folder;
    }

    boolean is(String group, String artifact, String version) {
        boolean isRange = version != null && (version.startsWith("[") || version.startsWith("("));
        return project.getGroupId().equals(group)
                && project.getArtifactId().equals(artifact)
                && (isRange || project.getVersion().equals(version));
    }

    Stream<Dependency> dependencies(Scope scope) {
        return project.getDependencies().stream().filter(it -> scope == Scope.TEST || !"test".equals(it.getScope()));
    }

    Path resolve(String path) {
        return project.getBasedir().toPath().resolve(path).normalize();
    }

    Path buildFolder() {
        return resolve(project.getBuild().getDirectory());
    }

    Path outputFolder(Scope scope) {
        var build = project.getBuild();
        return resolve(scope == Scope.MAIN ? build.getOutputDirectory() : build.getTestOutputDirectory());
    }

    /** The source folder, and those that the build helper plugin will add. */
    Stream<Path> declaredRoots(Scope scope) {
        var build = project.getBuild();
        Stream<String> added = listed(BUILD_HELPER, scope.addSourceGoal, "sources");
        String own = scope == Scope.MAIN ? build.getSourceDirectory() : build.getTestSourceDirectory();
        return Stream.concat(Stream.of(own), added).filter(Objects::nonNull).map(this::resolve);
    }

    /** The roots that the module has at this point of the build. */
    Stream<Path> currentRoots(Scope scope) {
        var roots = scope == Scope.MAIN ? project.getCompileSourceRoots() : project.getTestCompileSourceRoots();
        return roots.stream().map(this::resolve);
    }

    /** What generators left in an earlier build. */
    Stream<Path> leftoverRoots(Scope scope) {
        File[] folders = buildFolder().resolve(scope.generatedFolder).toFile().listFiles(File::isDirectory);
        return Stream.ofNullable(folders).flatMap(Stream::of).map(File::toPath).sorted();
    }

    /** Annotation processors run on the rewritten sources, so what they write is no input to the plan. */
    Path processorOutput(Scope scope) {
        boolean main = scope == Scope.MAIN;
        return compilerSetting(scope, main ? "generatedSourcesDirectory" : "generatedTestSourcesDirectory")
                .map(this::resolve)
                .orElse(buildFolder()
                        .resolve(scope.generatedFolder)
                        .resolve(main ? "annotations" : "test-annotations"));
    }

    /**
     * The resources, and the roots that only the compiler plugin is told of, such as those of a multi-release jar.
     * Leaves out a folder that is the module itself, as one is that only picks the licence.
     */
    List<Path> foreignFolders(Scope scope) {
        List<Resource> resources = scope == Scope.MAIN ? project.getResources() : project.getTestResources();
        return Stream.concat(
                        resources.stream().map(Resource::getDirectory),
                        listed(COMPILER, scope.compileGoal, COMPILER_ROOTS))
                .filter(Objects::nonNull)
                .map(this::resolve)
                .filter(folder -> !buildFolder().startsWith(folder) && !folder.startsWith(buildFolder()))
                .toList();
    }

    String encoding(Scope scope) {
        return compilerSetting(scope, "encoding")
                .or(() -> property("project.build.sourceEncoding"))
                .orElse(null);
    }

    Integer release(Scope scope) {
        return (scope == Scope.MAIN ? Stream.of("release") : Stream.of("testRelease", "release"))
                .flatMap(name -> compilerSetting(scope, name).or(() -> property("maven.compiler." + name)).stream())
                .filter(release -> release.matches("\\d{1,4}"))
                .map(Integer::valueOf)
                .findFirst()
                .orElse(null);
    }

    Map<String, String> jdkRequirements() {
        return settings(COMPILER, Scope.MAIN.compileGoal, "jdkToolchain")
                .flatMap(toolchain -> Stream.of(toolchain.getChildren()))
                .filter(requirement -> requirement.getValue() != null)
                .collect(toMap(Xpp3Dom::getName, Xpp3Dom::getValue, (first, later) -> first));
    }

    private Optional<String> compilerSetting(Scope scope, String name) {
        return settings(COMPILER, scope.compileGoal, name)
                .map(Xpp3Dom::getValue)
                .filter(Objects::nonNull)
                .findFirst();
    }

    private Optional<String> property(String name) {
        return Optional.ofNullable(project.getProperties().getProperty(name));
    }

    /** The items of a setting that is a list. */
    private Stream<String> listed(String plugin, String goal, String name) {
        return settings(plugin, goal, name)
                .flatMap(list -> Stream.of(list.getChildren()))
                .map(Xpp3Dom::getValue);
    }

    /** A setting in each execution of a goal. Maven has merged the plugin's own configuration into them. */
    private Stream<Xpp3Dom> settings(String plugin, String goal, String name) {
        return executions(plugin, goal).flatMap(execution -> setting(execution, name).stream());
    }

    private static Optional<Xpp3Dom> setting(PluginExecution execution, String name) {
        return Optional.ofNullable((Xpp3Dom) execution.getConfiguration()).map(all -> all.getChild(name));
    }

    private Stream<PluginExecution> executions(String plugin, String goal) {
        return Stream.ofNullable(project.getPlugin(plugin))
                .flatMap(found -> found.getExecutions().stream())
                .filter(execution -> execution.getGoals().contains(goal));
    }
}
