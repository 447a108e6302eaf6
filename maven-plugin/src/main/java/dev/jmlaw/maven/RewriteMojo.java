package dev.jmlaw.maven;

import dev.jmlaw.Command;
import dev.jmlaw.Plan;
import dev.jmlaw.Request;
import java.nio.file.Files;
import java.util.Optional;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/** Hands the compiler a rewritten copy of the module's main and test sources. */
@Mojo(name = "rewrite", defaultPhase = LifecyclePhase.PROCESS_SOURCES, threadSafe = true)
public final class RewriteMojo extends PlanMojo {
    @Override
    void execute(Build build) {
        Module module = new Module(project);
        if (module.compilesJava()) {
            Optional<Plan> plan = planToRun(build);
            plan.ifPresent(found -> rewrite(build, found));
            StaleClasses.expireOnSwitch(module, plan.isPresent());
        }
    }

    private void rewrite(Build build, Plan plan) {
        build.requireSame(plan, project);
        build.learnRoots(project);
        Request request = request(Command.REWRITE, build, plan, null);
        // The first module rewrites them all. A later one does it again only if it brings new sources.
        if (!build.isRewritten(request)
                || build.hasGeneratedSources(project)
                || !Files.isDirectory(build.layout().copies())) {
            run(request);
            build.markRewritten(request);
            // Named on the command line, the goal runs in every module.
            if (execution.getSource() != MojoExecution.Source.CLI) {
                build.requireRewriteInChangedModules(session.getUserProperties());
            }
        }
        build.compileCopies(session, project);
    }
}
