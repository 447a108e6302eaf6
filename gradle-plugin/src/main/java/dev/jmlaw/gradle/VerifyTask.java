package dev.jmlaw.gradle;

import static org.gradle.api.tasks.SourceSet.TEST_SOURCE_SET_NAME;

import dev.jmlaw.Command;
import dev.jmlaw.Gate;
import dev.jmlaw.Plan;
import dev.jmlaw.TestRun;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.Optional;
import org.gradle.api.tasks.UntrackedTask;

/** Runs the OpenJML gate on the whole build. */
@UntrackedTask(because = "The core caches each verdict, by OpenJML's version and git's state too")
public abstract class VerifyTask extends PlanTask {
    @Input
    @Optional
    public abstract Property<String> getOpenjml();

    @Input
    @Optional
    public abstract Property<String> getAgainst();

    @Input
    @Optional
    public abstract Property<String> getShard();

    /** Whether the user asked for the gate. If not, and the task only came with {@code check}, the plan decides. */
    @Input
    public abstract Property<Boolean> getAskedFor();

    @Override
    protected void executeWithoutPlan() {
        if (getAskedFor().get()) {
            execute(null);
        }
    }

    @Override
    protected void execute(Plan plan) {
        Path openjml = getOpenjml().map(layout().base()::resolve).getOrNull();
        List<TestRun> tests = getSourceSets().get().stream()
                .filter(set -> set.getSourceSetName().get().equals(TEST_SOURCE_SET_NAME))
                .map(this::testRun)
                .toList();
        Gate gate = new Gate(
                openjml,
                getAgainst().getOrNull(),
                getShard().getOrNull(),
                !getAskedFor().get(),
                tests);
        run(Command.VERIFY, plan, gate);
    }

    private TestRun testRun(SourceSetInput tests) {
        List<Path> classpath = tests.getRuntimeClasspath().getFiles().stream()
                .map(File::toPath)
                .toList();
        return new TestRun(
                name(tests),
                classpath,
                tests.getProjectFolder().get().getAsFile().toPath());
    }
}
