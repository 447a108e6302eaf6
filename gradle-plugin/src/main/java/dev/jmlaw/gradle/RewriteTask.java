package dev.jmlaw.gradle;

import dev.jmlaw.Command;
import dev.jmlaw.Plan;
import java.io.File;
import org.gradle.api.tasks.CacheableTask;
import org.gradle.api.tasks.OutputDirectory;

/** Writes a rewritten copy of every project's sources, for the compiler. */
@CacheableTask
public abstract class RewriteTask extends PlanTask {
    @OutputDirectory
    public File getCopies() {
        return layout().copies().toFile();
    }

    @Override
    protected void execute(Plan plan) {
        run(Command.REWRITE, plan, null);
    }
}
