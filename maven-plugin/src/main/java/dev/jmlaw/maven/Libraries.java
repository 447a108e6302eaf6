package dev.jmlaw.maven;

import dev.jmlaw.TestRun;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.model.Dependency;
import org.apache.maven.plugin.logging.Log;
import org.apache.maven.project.DefaultDependencyResolutionRequest;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.DependencyResolutionResult;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;

/** The modules' jars. Their own are left out: they may not be built yet, and the plan has their sources. */
final class Libraries {
    private final List<Module> modules;
    private final ProjectDependenciesResolver resolver;
    private final RepositorySystemSession session;
    private final Log log;
    private List<Path> all;

    Libraries(List<Module> modules, ProjectDependenciesResolver resolver, RepositorySystemSession session, Log log) {
        this.modules = modules;
        this.resolver = resolver;
        this.session = session;
        this.log = log;
    }

    List<Path> all() {
        if (all == null) {
            all = modules.stream()
                    .flatMap(module -> declaredBy(module).stream())
                    .distinct()
                    .toList();
        }
        return all;
    }

    /** Does not follow other modules: under {@code -pl}, Maven would ask the repositories for their POMs. */
    private List<Path> declaredBy(Module module) {
        MavenProject alone = copyOf(module);
        alone.getDependencies().removeIf(it -> isOwn(it.getGroupId(), it.getArtifactId(), it.getVersion()));
        return jars(alone);
    }

    /** With JUnit's launcher, which projects leave to Surefire to add. */
    List<Path> forRunningTests(Module module) {
        List<Path> jars = jars(module.project());
        return TestRun.junitPlatformVersion(jars)
                .map(version -> withLauncher(module, version))
                .orElse(jars);
    }

    private List<Path> withLauncher(Module module, String version) {
        Dependency launcher = new Dependency();
        launcher.setGroupId("org.junit.platform");
        launcher.setArtifactId("junit-platform-launcher");
        launcher.setVersion(version);
        MavenProject extended = copyOf(module);
        extended.getModel().addDependency(launcher);
        return jars(extended);
    }

    private static MavenProject copyOf(Module module) {
        MavenProject copy = new MavenProject(module.project().getModel().clone());
        copy.setArtifact(module.project().getArtifact());
        copy.setRemoteArtifactRepositories(module.project().getRemoteArtifactRepositories());
        return copy;
    }

    private List<Path> jars(MavenProject project) {
        return resolve(project).getResolvedDependencies().stream()
                .map(dependency -> dependency.getArtifact())
                .filter(artifact -> artifact.getExtension().equals("jar"))
                .map(artifact -> artifact.getFile().toPath())
                .toList();
    }

    private DependencyResolutionResult resolve(MavenProject project) {
        var request = new DefaultDependencyResolutionRequest(project, session);
        request.setResolutionFilter((node, parents) -> node.getDependency() == null || !isOwn(node.getArtifact()));
        try {
            return resolver.resolve(request);
        } catch (DependencyResolutionException failure) {
            // The core refuses a step that a missing type could bear on.
            log.warn(failure.getMessage());
            return failure.getResult();
        }
    }

    private boolean isOwn(Artifact artifact) {
        return isOwn(artifact.getGroupId(), artifact.getArtifactId(), artifact.getBaseVersion());
    }

    private boolean isOwn(String group, String artifact, String version) {
        return modules.stream().anyMatch(module -> module.is(group, artifact, version));
    }
}
