package dev.jmlaw.maven;

import dev.jmlaw.TestRun;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private final Map<Module, List<Path>> resolved = new HashMap<>();

    Libraries(List<Module> modules, ProjectDependenciesResolver resolver, RepositorySystemSession session, Log log) {
        this.modules = modules;
        this.resolver = resolver;
        this.session = session;
        this.log = log;
    }

    List<Path> all() {
        return modules.stream()
                .flatMap(module -> of(module).stream())
                .distinct()
                .toList();
    }

    /** With JUnit's launcher, which projects leave to Surefire to add. */
    List<Path> forRunningTests(Module module) {
        return TestRun.junitPlatformVersion(of(module))
                .map(version -> withLauncher(module, version))
                .orElse(of(module));
    }

    private List<Path> withLauncher(Module module, String version) {
        Dependency launcher = new Dependency();
        launcher.setGroupId("org.junit.platform");
        launcher.setArtifactId("junit-platform-launcher");
        launcher.setVersion(version);
        MavenProject extended = new MavenProject(module.project().getModel().clone());
        extended.setArtifact(module.project().getArtifact());
        extended.setRemoteArtifactRepositories(module.project().getRemoteArtifactRepositories());
        extended.getModel().addDependency(launcher);
        return jars(extended);
    }

    private List<Path> of(Module module) {
        return resolved.computeIfAbsent(module, key -> jars(module.project()));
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
        return modules.stream()
                .anyMatch(module ->
                        module.is(artifact.getGroupId(), artifact.getArtifactId(), artifact.getBaseVersion()));
    }
}
