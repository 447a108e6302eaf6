package dev.jmlaw.gradle;

import java.io.File;
import java.util.List;
import java.util.concurrent.Callable;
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

/**
 * Points a project's tasks that read Java sources at the copies. Its {@code srcDirs} stay as they are, for IDEs and for
 * the rewrite's own input.
 */
final class SourceSwap {
    private final Project project;
    private final Build build;
    private final Callable<Object> producer;

    SourceSwap(Project project, Build build, TaskProvider<RewriteTask> rewrite) {
        this.project = project;
        this.build = build;
        producer = () -> build.excludes(project) ? List.of() : rewrite;
    }

    void setUp() {
        SourceSetContainer sourceSets = project.getExtensions().getByType(SourceSetContainer.class);
        sourceSets.all(set -> {
            swapIn(set.getCompileJavaTaskName(), set);
            swapInSourcesJar(set);
        });
        project.getPlugins().withType(JavaPlugin.class, java -> {
            SourceSet main = sourceSets.getByName(SourceSet.MAIN_SOURCE_SET_NAME);
            swapIn(main.getJavadocTaskName(), main);
        });
    }

    private void swapIn(String taskName, SourceSet set) {
        TaskProvider<SourceTask> reader = project.getTasks().named(taskName, SourceTask.class);
        reader.configure(task -> {
            FileTree given = task.getSource();
            task.setSource((Callable<Object>) () -> build.rewrites(project) ? withoutOriginalRoots(given, set) : given);
            task.dependsOn(producer);
        });
        // The rest of the script may bring the originals back, as `javadoc.source = sourceSets.main.allJava` does.
        if (!project.getState().getExecuted()) {
            project.afterEvaluate(evaluated -> reader.configure(task -> {
                FileTree given = task.getSource();
                Originals originals = originals(set);
                task.setSource(List.of(copiesOf(given, set), given.matching(patterns -> patterns.exclude(originals))));
            }));
        }
    }

    /** A mere filter would keep the roots, and Gradle puts those of a module on javac's source path. */
    private List<Object> withoutOriginalRoots(FileTree given, SourceSet set) {
        List<FileTree> generated = new SourceFolders(project, set)
                .generated().stream()
                        .map(root -> standIns(root, new StandIns(given, root), set))
                        .toList();
        FileCollection elsewhere =
                given.minus(set.getJava().getSourceDirectories().getAsFileTree());
        return List.of(copiesOf(given, set), generated, elsewhere);
    }

    private void swapInSourcesJar(SourceSet set) {
        project.getTasks().withType(Jar.class).configureEach(jar -> {
            if (jar.getName().equals(set.getSourcesJarTaskName())) {
                jar.exclude(originals(set));
                jar.from(copiesOf(set.getJava(), set));
                jar.dependsOn(producer);
            }
        });
    }

    private Originals originals(SourceSet set) {
        ListProperty<File> roots = project.getObjects().listProperty(File.class);
        roots.value(project.provider(() -> replacedRoots(set))).finalizeValueOnRead();
        return new Originals(roots);
    }

    private Callable<List<FileTree>> copiesOf(FileTree given, SourceSet set) {
        return () -> replacedRoots(set).stream()
                .map(root -> standIns(build.layout().copyOf(root.toPath()).toFile(), new StandIns(given, root), set))
                .toList();
    }

    private FileTree standIns(File folder, StandIns wanted, SourceSet set) {
        SourceDirectorySet java = set.getJava();
        return project.fileTree(folder)
                .matching(java.getFilter())
                .matching(patterns -> patterns.include(java.getIncludes()).exclude(java.getExcludes()))
                .matching(patterns -> patterns.include(wanted));
    }

    private List<File> replacedRoots(SourceSet set) {
        return build.rewrites(project) ? new SourceFolders(project, set).written() : List.of();
    }
}
