package dev.jmlaw.gradle;

import dev.jmlaw.Layout;
import dev.jmlaw.Plan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gradle.api.Project;
import org.gradle.api.plugins.JavaBasePlugin;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.TaskProvider;

/** The whole build as a plan sees it: the root project's tasks, and the Java projects that feed them. */
final class Build {
    private static final String REWRITE = "jmlawRewrite";
    private static final String CHECK = "jmlawCheck";
    private static final String DIFF = "jmlawDiff";
    private static final String APPLY = "jmlawApply";
    private static final String VERIFY = "jmlawVerify";
    static final List<String> TASKS = List.of(REWRITE, CHECK, DIFF, APPLY, VERIFY);

    private final Project root;
    private final JmlawExtension settings;
    private final List<JavaProject> projects = new ArrayList<>();

    Build(Project root, JmlawExtension settings) {
        this.root = root;
        this.settings = settings;
    }

    void setUp() {
        settings.getSkip()
                .convention(
                        property("skip").map(value -> !value.equals("false")).orElse(false));
        settings.getOpenjml().convention(property("openjml"));

        TaskProvider<RewriteTask> rewrite = register(REWRITE, RewriteTask.class, "Rewrites a copy of the sources.");
        register(CHECK, CheckTask.class, "Checks the provisos of the plan's steps.");
        register(DIFF, DiffTask.class, "Shows what the plan changes.");
        register(APPLY, ApplyTask.class, "Rewrites the original sources.");
        TaskProvider<VerifyTask> verify = register(VERIFY, VerifyTask.class, "Runs the OpenJML gate.");
        verify.configure(this::setUpGate);

        root.allprojects(project -> project.getPlugins().withType(JavaBasePlugin.class, java -> {
            projects.add(new JavaProject(project, this));
            new SourceSwap(project, this, rewrite).setUp();
            project.getTasks().named(JavaBasePlugin.CHECK_TASK_NAME).configure(check -> check.dependsOn(verify));
        }));
    }

    Layout layout() {
        Path buildFolder =
                root.getLayout().getBuildDirectory().get().getAsFile().toPath();
        return new Layout(root.getProjectDir().toPath(), buildFolder);
    }

    boolean rewrites(Project project) {
        return !settings.getSkip().get() && plan().isPresent() && !excludes(project);
    }

    boolean excludes(Project project) {
        return settings.getExcludedProjects().get().contains(project.getPath());
    }

    private Optional<Plan> plan() {
        Path file = settings.getPlan().map(plan -> plan.getAsFile().toPath()).getOrNull();
        return Plan.find(
                root.getProjectDir().toPath(), file, settings.getSteps().getOrNull());
    }

    private <T extends PlanTask> TaskProvider<T> register(String name, Class<T> type, String description) {
        return root.getTasks().register(name, type, task -> {
            Provider<Boolean> skip = settings.getSkip();
            task.setGroup(JmlawPlugin.NAME);
            task.setDescription(description);
            task.onlyIf("jmlaw.skip is not set", self -> !skip.get());
            task.getBase().set(root.getProjectDir());
            task.getBuildFolder().set(root.getLayout().getBuildDirectory());
            task.getSteps().set(settings.getSteps());
            task.getPlanFile()
                    .fileProvider(root.provider(() -> plan().orElse(null) instanceof Plan.InFile file
                            ? file.path().toFile()
                            : null));
            task.getSourceSets().set(root.provider(() -> sourceSets(plan().isPresent(), JavaProject::inputs)));
            // Read once, while the task graph is made: later, other projects' models are not safe to read.
            task.getSourceSets().finalizeValueOnRead();
        });
    }

    private void setUpGate(VerifyTask task) {
        task.getOpenjml().set(settings.getOpenjml());
        task.getAgainst().set(property("against"));
        task.getShard().set(property("shard"));
        task.getAskedFor().set(root.provider(this::gateIsAskedFor));
        task.getSourceSets()
                .set(root.provider(
                        () -> sourceSets(plan().isPresent() || gateIsAskedFor(), JavaProject::inputsForGate)));
    }

    private boolean gateIsAskedFor() {
        return settings.getOpenjml().isPresent()
                || property("against").isPresent()
                || root.getGradle().getStartParameter().getTaskNames().stream().anyMatch(name -> name.endsWith(VERIFY));
    }

    /** None for a task with nothing to do, which then waits for no generator and resolves no library. */
    private List<SourceSetInput> sourceSets(boolean hasWork, Function<JavaProject, Stream<SourceSetInput>> inputs) {
        if (!hasWork || settings.getSkip().get()) {
            return List.of();
        }
        // With configuration on demand, a project that uses what the plan changes may not be configured yet.
        root.getSubprojects().forEach(project -> root.evaluationDependsOn(project.getPath()));
        return projects.stream().flatMap(inputs).toList();
    }

    private Provider<String> property(String name) {
        return root.getProviders().gradleProperty(JmlawPlugin.NAME + "." + name);
    }
}
