package dev.jmlaw.maven;

import dev.jmlaw.Command;
import org.apache.maven.plugins.annotations.Mojo;

/** Prints what the plan changes, and saves it as target/jmlaw.patch. */
@Mojo(name = "diff", aggregator = true, threadSafe = true)
public final class DiffMojo extends PlanMojo {
    @Override
    void execute(Build build) {
        planToRun(build).ifPresent(plan -> {
            // The log would put a prefix on each line, and hide them all under --quiet.
            System.out.print(run(request(Command.DIFF, build, plan, null)).output());
            getLog().info("The patch is in " + build.layout().patch());
        });
    }
}
