package dev.jmlaw.gradle;

import java.io.File;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.gradle.api.Project;
import org.gradle.api.file.FileCollection;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.api.tasks.compile.JavaCompile;

/** Describes one project to the root's tasks. */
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
        JavaCompile compile = project.getTasks()
                .named(set.getCompileJavaTaskName(), JavaCompile.class)
                .get();
        SourceFolders folders = new SourceFolders(project, set);
        List<File> foreign = folders.foreign();

        SourceSetInput input = project.getObjects().newInstance(SourceSetInput.class);
        input.getProjectPath().set(project.getPath());
        input.getProjectFolder().set(project.getProjectDir());
        input.getSourceSetName().set(set.getName());
        input.getRoots().set(relative(folders.written()));
        input.getGeneratedRoots().set(relative(folders.generated()));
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

    /** Paths that read the same in every checkout, on every system. */
    private List<String> relative(List<File> folders) {
        return folders.stream()
                .map(folder -> project.getRootProject().relativePath(folder).replace(File.separatorChar, '/'))
                .toList();
    }
}
