package dev.jmlaw.maven;

import dev.jmlaw.Command;
import dev.jmlaw.Gate;
import dev.jmlaw.Jmlaw;
import dev.jmlaw.JmlawException;
import dev.jmlaw.Plan;
import dev.jmlaw.Request;
import dev.jmlaw.Response;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectBuilder;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.apache.maven.toolchain.ToolchainManager;
import org.eclipse.aether.SessionData;

/** The settings that all goals share, and the request that they make from them. */
abstract class PlanMojo extends AbstractMojo {
    /** The plan file, from the root of the build. The default is refactoring.toml. */
    @Parameter(property = "jmlaw.plan")
    private String plan;

    /** The text of a plan, in place of a file. */
    @Parameter
    private String steps;

    /** Does nothing, so the original sources are compiled. */
    @Parameter(property = "jmlaw.skip", defaultValue = "false")
    boolean skip;

    @Parameter(defaultValue = "${session}", readonly = true)
    MavenSession session;

    @Parameter(defaultValue = "${project}", readonly = true)
    MavenProject project;

    @Parameter(defaultValue = "${mojoExecution}", readonly = true)
    MojoExecution execution;

    @Inject
    private ProjectBuilder projectBuilder;

    @Inject
    private ProjectDependenciesResolver resolver;

    @Inject
    private ToolchainManager toolchains;

    abstract void execute(Build build);

    @Override
    public final void execute() throws MojoFailureException {
        try {
            // One lock for all modules, which share the build's state and its copies.
            synchronized (Build.class) {
                execute(build());
            }
        } catch (JmlawException failure) {
            // Maven puts its own words first, which would push the message's first line out of shape.
            throw new MojoFailureException("\n" + failure.getMessage() + "\n", failure.getCause());
        }
    }

    /** The plan, unless there is none or the goal is skipped, which it says. */
    Optional<Plan> planToRun(Build build) {
        Optional<Plan> found = skip ? Optional.empty() : plan(build);
        String why = skip ? "jmlaw is skipped" : Plan.NONE;
        if (found.isEmpty() && build.isFirst(why)) {
            getLog().info(why);
        }
        return found;
    }

    Optional<Plan> plan(Build build) {
        return Plan.find(build.layout().base(), plan == null ? null : Path.of(plan), steps);
    }

    Request request(Command command, Build build, Plan plan, Gate gate) {
        return new Request(
                command,
                plan,
                build.layout(),
                build.sourceSets(),
                build.libraries().all(),
                javaHome(),
                gate);
    }

    Response run(Request request) {
        Response response = Jmlaw.run(request);
        response.message().lines().forEach(getLog()::info);
        return response;
    }

    private Build build() {
        SessionData data = session.getRepositorySession().getData();
        if (data.get(Build.class) == null) {
            Reactor reactor = Reactor.of(session, projectBuilder);
            Libraries libraries = new Libraries(reactor.modules(), resolver, session.getRepositorySession(), getLog());
            data.set(
                    Build.class,
                    new Build(reactor, libraries, session.getGoals().contains("clean")));
        }
        return (Build) data.get(Build.class);
    }

    /** The JDK that the compiler plugin would choose. */
    private Path javaHome() {
        Map<String, String> wanted = new Module(project).jdkRequirements();
        return (wanted.isEmpty()
                        ? Optional.ofNullable(toolchains.getToolchainFromBuildContext("jdk", session))
                        : toolchains.getToolchains(session, "jdk", wanted).stream()
                                .findFirst())
                .map(jdk -> jdk.findTool("javac"))
                .map(javac -> Path.of(javac).getParent().getParent())
                .orElse(Path.of(System.getProperty("java.home")));
    }
}
