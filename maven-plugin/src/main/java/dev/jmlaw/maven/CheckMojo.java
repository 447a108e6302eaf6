package dev.jmlaw.maven;

import dev.jmlaw.Command;
import org.apache.maven.plugins.annotations.Mojo;

/** Checks every step's provisos, and changes no source. */
@Mojo(name = "check", aggregator = true, threadSafe = true)
public final class CheckMojo extends PlanMojo {
    @Override
    void execute(Build build) {
        planToRun(build).ifPresent(plan -> run(request(Command.CHECK, build, plan, null)));
    }
}
