package dev.jmlaw.gradle;

import static java.util.stream.Collectors.toSet;
import static org.gradle.api.tasks.SourceSet.MAIN_SOURCE_SET_NAME;
import static org.gradle.api.tasks.SourceSet.TEST_SOURCE_SET_NAME;

import dev.jmlaw.Command;
import dev.jmlaw.Gate;
import dev.jmlaw.Jmlaw;
import dev.jmlaw.Layout;
import dev.jmlaw.Plan;
import dev.jmlaw.Request;
import dev.jmlaw.Response;
import dev.jmlaw.SourceSet;
import java.io.File;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.gradle.api.DefaultTask;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.Nested;
import org.gradle.api.tasks.Optional;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.TaskAction;
import org.gradle.work.DisableCachingByDefault;

/** The inputs that all of the plan's tasks share, and the request that they make from them. */
@DisableCachingByDefault(because = "Only the rewrite has outputs")
public abstract class PlanTask extends DefaultTask {
    /** Not an {@code InputFile}, so that the core is the one to report a missing plan. */
    @InputFiles
    @Optional
    @PathSensitive(PathSensitivity.NONE)
    public abstract RegularFileProperty getPlanFile();

    @Input
    @Optional
    public abstract Property<String> getSteps();

    @Nested
    public abstract ListProperty<SourceSetInput> getSourceSets();

    @Internal
    public abstract DirectoryProperty getBase();

    @Internal
    public abstract DirectoryProperty getBuildFolder();

    protected abstract void execute(Plan plan);

    protected void executeWithoutPlan() {
        getLogger().lifecycle(Plan.NONE);
    }

    @TaskAction
    public void execute() {
        if (getSteps().isPresent()) {
            execute(new Plan.Steps(getSteps().get()));
        } else if (getPlanFile().isPresent()) {
            execute(new Plan.InFile(getPlanFile().get().getAsFile().toPath()));
        } else {
            executeWithoutPlan();
        }
    }

    Response run(Command command, Plan plan, Gate gate) {
        List<SourceSetInput> inputs = getSourceSets().get();
        List<SourceSet> sourceSets = inputs.stream().map(this::sourceSet).toList();
        List<Path> libraries = inputs.stream()
                .flatMap(set -> set.getLibraries().getFiles().stream())
                .map(File::toPath)
                .distinct()
                .toList();
        Path newestJdk = inputs.stream()
                .max(Comparator.comparing(set -> set.getJdkVersion().get()))
                .map(set -> set.getJavaHome().get().getAsFile().toPath())
                .orElse(null);

        Response response = Jmlaw.run(new Request(command, plan, layout(), sourceSets, libraries, newestJdk, gate));
        response.message().lines().forEach(getLogger()::lifecycle);
        return response;
    }

    Layout layout() {
        return new Layout(
                getBase().get().getAsFile().toPath(),
                getBuildFolder().get().getAsFile().toPath());
    }

    private SourceSet sourceSet(SourceSetInput input) {
        List<String> upstream = ClasspathTask.read(input.getUpstreamList().get());
        Set<String> sees = getSourceSets().get().stream()
                .filter(other -> maySee(input, other, upstream))
                .map(PlanTask::name)
                .collect(toSet());
        return new SourceSet(
                name(input),
                input.getSourceSetName().get().toLowerCase(Locale.ROOT).contains(TEST_SOURCE_SET_NAME),
                resolve(input.getRoots()),
                resolve(input.getGeneratedRoots()),
                resolve(input.getForeignFolders()),
                input.getEncoding().getOrNull(),
                input.getRelease().getOrNull(),
                sees);
    }

    /** A script can put any source set on another's classpath. Only main code is taken not to see tests. */
    private static boolean maySee(SourceSetInput input, SourceSetInput other, List<String> upstream) {
        String otherProject = other.getProjectPath().get();
        boolean isMain = input.getSourceSetName().get().equals(MAIN_SOURCE_SET_NAME);
        return !(isMain && other.getSourceSetName().get().equals(TEST_SOURCE_SET_NAME))
                && (otherProject.equals(input.getProjectPath().get()) || upstream.contains(otherProject));
    }

    static String name(SourceSetInput input) {
        return input.getProjectPath().get() + " " + input.getSourceSetName().get();
    }

    private List<Path> resolve(ListProperty<String> folders) {
        return folders.get().stream()
                .map(folder -> layout().base().resolve(folder).normalize())
                .toList();
    }
}
