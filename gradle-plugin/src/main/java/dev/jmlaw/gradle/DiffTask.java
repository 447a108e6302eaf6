package dev.jmlaw.gradle;

import dev.jmlaw.Command;
import dev.jmlaw.Plan;
import org.gradle.api.tasks.UntrackedTask;

/** Prints what the plan changes, and saves it as build/jmlaw.patch. */
@UntrackedTask(because = "Its result is the patch that it prints")
public abstract class DiffTask extends PlanTask {
    @Override
    protected void execute(Plan plan) {
        System.out.print(run(Command.DIFF, plan, null).output());
        getLogger().lifecycle("The patch is in {}", layout().patch());
    }
}
