package dev.jmlaw.maven;

import dev.jmlaw.Command;
import dev.jmlaw.Gate;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** Runs the OpenJML gate on the whole build. It waits for the last module, when all generated sources exist. */
@Mojo(name = "verify", defaultPhase = LifecyclePhase.VERIFY, threadSafe = true)
public final class VerifyMojo extends PlanMojo {
    /** OpenJML's launcher or its folder. The default is OPENJML_HOME, else the PATH. */
    @Parameter(property = "jmlaw.openjml")
    private String openjml;

    /** A git revision to take as "before". */
    @Parameter(property = "jmlaw.against")
    private String against;

    /** I/N checks only the I-th of N parts of the files. */
    @Parameter(property = "jmlaw.shard")
    private String shard;

    @Override
    void execute(Build build) {
        build.learnRoots(project);
        List<MavenProject> expected =
                session.getProjects().stream().filter(this::runsThisGoal).toList();
        Rendezvous rendezvous = build.rendezvous(execution.getExecutionId());
        if (skip) {
            getLog().info("jmlaw is skipped");
        } else {
            rendezvous.propose(() -> verify(build));
        }
        rendezvous.arrive(project, expected);
    }

    private void verify(Build build) {
        Path launcher = openjml == null ? null : build.layout().base().resolve(openjml);
        Gate gate = new Gate(launcher, against, shard, false, build.testRuns());
        run(request(Command.VERIFY, build, plan(build).orElse(null), gate));
    }

    private boolean runsThisGoal(MavenProject other) {
        if (execution.getSource() == MojoExecution.Source.CLI) {
            return true;
        }
        Plugin plugin = other.getPlugin(execution.getPlugin().getKey());
        var declared = plugin == null ? null : plugin.getExecutionsAsMap().get(execution.getExecutionId());
        return declared != null
                && declared.getGoals().contains(execution.getGoal())
                && Objects.requireNonNullElse(declared.getPhase(), "verify").equals(execution.getLifecyclePhase());
    }
}
