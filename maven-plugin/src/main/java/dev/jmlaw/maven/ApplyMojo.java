package dev.jmlaw.maven;

import dev.jmlaw.Command;
import org.apache.maven.plugins.annotations.Mojo;

/** Rewrites the original sources, and marks the plan's steps as applied. */
@Mojo(name = "apply", aggregator = true, threadSafe = true)
public final class ApplyMojo extends PlanMojo {
    @Override
    void execute(Build build) {
        planToRun(build).ifPresent(plan -> run(request(Command.APPLY, build, plan, null)));
    }
}
