package dev.jmlaw.gradle;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.gradle.api.Project;
import org.gradle.api.file.FileCollection;
import org.gradle.api.file.FileTree;
import org.gradle.api.file.SourceDirectorySet;
import org.gradle.api.plugins.JavaPlugin;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.SourceTask;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.api.tasks.bundling.Jar;
import org.gradle.api.tasks.compile.JavaCompile;

/**
 * Joins one project to the plan. Its {@code srcDirs} stay as they are, for IDEs and for the rewrite's own input; the
 * tasks that consume Java sources are pointed at the copies.
 */
final class JavaProject {
    private final Project project;
    private final Build build;
    private final SourceSetContainer sourceSets;
    private final TaskProvider<DependenciesTask> dependencies;
    private final TaskProvider<ClasspathTask> testClasspath;

    JavaProject(Project project, Build build) {
        this.project = project;
        this.build = build;
        sourceSets = project.getExtensions().getByType(SourceSetContainer.class);
        dependencies = DependenciesTask.register(project, sourceSets);
        testClasspath = project.getTasks().register("jmlawTestClasspath", ClasspathTask.class, task -> {
            Callable<FileCollection> entries = () -> {
                SourceSet tests = sourceSets.findByName(SourceSet.TEST_SOURCE_SET_NAME);
                return tests == null ? null : tests.getRuntimeClasspath();
            };
            task.getEntries().from(entries);
            task.getList().set(ClasspathTask.listFile(project, "test-classpath"));
        });
    }

    void compileCopies(TaskProvider<RewriteTask> rewrite) {
        Callable<Object> producer = () -> build.excludes(project) ? List.of() : rewrite;
        sourceSets.all(set -> {
            readCopies(compileTask(set), set, producer);
            project.getTasks().withType(Jar.class).configureEach(jar -> {
                if (jar.getName().equals(set.getSourcesJarTaskName())) {
                    jar.dependsOn(producer);
                    jar.exclude(new Originals(originals(set)));
                    jar.from((Callable<FileTree>) () -> sourcesIn(set, copies(set)));
                }
            });
        });
        project.getPlugins().withType(JavaPlugin.class, java -> {
            SourceSet main = sourceSets.getByName(SourceSet.MAIN_SOURCE_SET_NAME);
            readCopies(project.getTasks().named(main.getJavadocTaskName(), SourceTask.class), main, producer);
        });
    }

    private void readCopies(TaskProvider<? extends SourceTask> reader, SourceSet set, Callable<Object> producer) {
        Callable<FileTree> sources = () -> build.rewrites(project)
                ? sourcesIn(set, copies(set)).plus(sourcesIn(set, generated(set)))
                : set.getJava();
        reader.configure(task -> {
            task.setSource(sources);
            task.dependsOn(producer);
        });
    }

    Stream<SourceSetInput> inputs() {
        return build.excludes(project) ? Stream.empty() : sourceSets.stream().map(this::input);
    }

    Stream<SourceSetInput> inputsForGate() {
        return inputs().map(input -> {
            if (input.getSourceSetName().get().equals(SourceSet.TEST_SOURCE_SET_NAME)) {
                input.getRuntimeClasspath()
                        .from(testClasspath.flatMap(ClasspathTask::getList).map(ClasspathTask::read));
            }
            return input;
        });
    }

    private SourceSetInput input(SourceSet set) {
        JavaCompile compile = compileTask(set).get();
        List<File> foreign = set.getAllSource().getSrcDirs().stream()
                .filter(folder -> !set.getJava().getSrcDirs().contains(folder))
                .filter(folder -> !isGenerated(folder) && !buildFolder().startsWith(folder.toPath()))
                .toList();

        SourceSetInput input = project.getObjects().newInstance(SourceSetInput.class);
        input.getProjectPath().set(project.getPath());
        input.getProjectFolder().set(project.getProjectDir());
        input.getSourceSetName().set(set.getName());
        input.getRoots().set(relative(written(set)));
        input.getGeneratedRoots().set(relative(generated(set)));
        input.getForeignFolders().set(relative(foreign));
        input.getEncoding().set(compile.getOptions().getEncoding());
        input.getRelease().set(compile.getOptions().getRelease());
        input.getJdkVersion()
                .set(compile.getJavaCompiler()
                        .map(it -> it.getMetadata().getLanguageVersion().asInt()));
        input.getJavaHome()
                .set(compile.getJavaCompiler().map(it -> it.getMetadata().getInstallationPath()));
        input.getFiles().from(set.getJava().getSourceDirectories(), foreign);
        input.getUpstreamList().set(dependencies.flatMap(DependenciesTask::getUpstreamList));
        input.getLibraries().from(dependencies.flatMap(ClasspathTask::getList).map(ClasspathTask::read));
        return input;
    }

    private TaskProvider<JavaCompile> compileTask(SourceSet set) {
        return project.getTasks().named(set.getCompileJavaTaskName(), JavaCompile.class);
    }

    /** The roots that people write. */
    private List<File> written(SourceSet set) {
        return set.getJava().getSrcDirs().stream()
                .filter(root -> !isGenerated(root))
                .toList();
    }

    /** The roots that copies stand in for. */
    private List<File> replaced(SourceSet set) {
        return build.rewrites(project) ? written(set) : List.of();
    }

    private ListProperty<File> originals(SourceSet set) {
        ListProperty<File> roots = project.getObjects().listProperty(File.class);
        roots.value(project.provider(() -> replaced(set))).finalizeValueOnRead();
        return roots;
    }

    private List<File> generated(SourceSet set) {
        return set.getJava().getSrcDirs().stream().filter(this::isGenerated).toList();
    }

    private List<File> copies(SourceSet set) {
        return replaced(set).stream()
                .map(root -> build.layout().copyOf(root.toPath()).toFile())
                .toList();
    }

    /** The Java files in these folders that the source set's patterns let through. */
    private FileTree sourcesIn(SourceSet set, List<File> folders) {
        SourceDirectorySet java = set.getJava();
        return project.files(folders)
                .builtBy(java.getSourceDirectories())
                .getAsFileTree()
                .matching(patterns -> patterns.include(java.getIncludes()).exclude(java.getExcludes()))
                .matching(java.getFilter());
    }

    private boolean isGenerated(File folder) {
        return folder.toPath().startsWith(buildFolder());
    }

    private Path buildFolder() {
        return project.getLayout().getBuildDirectory().get().getAsFile().toPath();
    }

    /** Paths that read the same in every checkout, on every system. */
    private List<String> relative(List<File> folders) {
        return folders.stream()
                .map(folder -> project.getRootProject().relativePath(folder).replace(File.separatorChar, '/'))
                .toList();
    }
}
