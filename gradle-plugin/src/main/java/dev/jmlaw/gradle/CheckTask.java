package dev.jmlaw.gradle;

import dev.jmlaw.Command;
import dev.jmlaw.Plan;
import org.gradle.api.tasks.UntrackedTask;

/** Checks every step's provisos, and changes no source. */
@UntrackedTask(because = "Its result is the report that it prints")
public abstract class CheckTask extends PlanTask {
    @Override
    protected void execute(Plan plan) {
        run(Command.CHECK, plan, null);
    }
}
