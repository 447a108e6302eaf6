package dev.jmlaw.gradle;

import dev.jmlaw.Command;
import dev.jmlaw.Plan;
import org.gradle.api.tasks.UntrackedTask;

/** Rewrites the original sources, and marks the plan's steps as applied. */
@UntrackedTask(because = "It changes its own inputs")
public abstract class ApplyTask extends PlanTask {
    @Override
    protected void execute(Plan plan) {
        run(Command.APPLY, plan, null);
    }
}
