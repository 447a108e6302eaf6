package dev.jmlaw.gradle;

import static java.util.stream.Collectors.toSet;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.FileCollectionDependency;
import org.gradle.api.artifacts.component.ComponentIdentifier;
import org.gradle.api.artifacts.component.ModuleComponentIdentifier;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.artifacts.result.ResolvedComponentResult;
import org.gradle.api.file.FileCollection;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.SetProperty;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.OutputFile;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.TaskAction;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.work.DisableCachingByDefault;

/** Lists the libraries that a project compiles against, and the projects. */
@DisableCachingByDefault(because = "It lists paths of this machine")
public abstract class DependenciesTask extends ClasspathTask {
    /** The paths of the build's projects that this one uses, directly or not. */
    @Input
    public abstract SetProperty<String> getUpstream();

    @OutputFile
    public abstract RegularFileProperty getUpstreamList();

    @TaskAction
    public void writeUpstream() throws IOException {
        // The same bytes on every system, since they are part of the rewrite's cache key.
        Files.writeString(
                getUpstreamList().get().getAsFile().toPath(),
                String.join("\n", getUpstream().get()));
    }

    static TaskProvider<DependenciesTask> register(Project project, SourceSetContainer sourceSets) {
        return project.getTasks().register("jmlawDependencies", DependenciesTask.class, task -> {
            Set<String> own = project.getRootProject().getAllprojects().stream()
                    .map(Project::getBuildTreePath)
                    .collect(toSet());
            Callable<List<Iterable<File>>> libraries = () -> classpaths(project, sourceSets)
                    .flatMap(classpath -> libraries(classpath, own))
                    .toList();
            task.getEntries().from(libraries);
            task.getUpstream().set(project.provider(() -> classpaths(project, sourceSets)
                    .flatMap(classpath -> upstream(classpath, own))
                    .sorted()
                    .toList()));
            task.getList().set(listFile(project, "libraries"));
            task.getUpstreamList().set(listFile(project, "projects"));
        });
    }

    private static Stream<Configuration> classpaths(Project project, SourceSetContainer sourceSets) {
        return sourceSets.stream()
                .map(set -> project.getConfigurations().getByName(set.getCompileClasspathConfigurationName()));
    }

    /** Leaves out what this build makes, since that waits for the rewrite. */
    private static Stream<Iterable<File>> libraries(Configuration classpath, Set<String> own) {
        FileCollection resolved = classpath
                .getIncoming()
                .artifactView(view -> view.componentFilter(id -> isLibrary(id, own)))
                .getFiles();
        // The view waits for the tasks of file dependencies, even those that it filters out. Its bare files do not.
        boolean needsAnotherBuild = projects(classpath).anyMatch(id -> isLibrary(id, own));
        Stream<FileCollection> loose = classpath.getAllDependencies().withType(FileCollectionDependency.class).stream()
                .map(FileCollectionDependency::getFiles)
                .filter(files ->
                        files.getBuildDependencies().getDependencies(null).isEmpty());
        return Stream.concat(Stream.of(needsAnotherBuild ? resolved : resolved.getFiles()), loose);
    }

    private static boolean isLibrary(ComponentIdentifier id, Set<String> own) {
        return id instanceof ModuleComponentIdentifier
                || id instanceof ProjectComponentIdentifier project && !own.contains(project.getBuildTreePath());
    }

    private static Stream<String> upstream(Configuration classpath, Set<String> own) {
        return projects(classpath).filter(id -> !isLibrary(id, own)).map(ProjectComponentIdentifier::getProjectPath);
    }

    private static Stream<ProjectComponentIdentifier> projects(Configuration classpath) {
        return classpath.getIncoming().getResolutionResult().getAllComponents().stream()
                .map(ResolvedComponentResult::getId)
                .filter(ProjectComponentIdentifier.class::isInstance)
                .map(ProjectComponentIdentifier.class::cast);
    }
}
