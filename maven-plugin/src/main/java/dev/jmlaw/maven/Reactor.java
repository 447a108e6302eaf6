package dev.jmlaw.maven;

import dev.jmlaw.JmlawException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Model;
import org.apache.maven.model.ModelBase;
import org.apache.maven.model.io.xpp3.MavenXpp3Reader;
import org.apache.maven.project.DefaultProjectBuildingRequest;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectBuilder;
import org.apache.maven.project.ProjectBuildingException;
import org.apache.maven.project.ProjectBuildingResult;
import org.apache.maven.project.ProjectSorter;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;

/**
 * All modules under the root POM, even if Maven was started in one of them, or with {@code -pl} or {@code -N}.
 *
 * @param modules those that compile Java
 * @param buildFolder where jmlaw writes
 */
record Reactor(Module root, List<Module> modules, Path buildFolder) {
    static Reactor of(MavenSession session, ProjectBuilder builder) {
        Path start = session.getRequest().getPom().toPath().toAbsolutePath().normalize();
        Path rootPom = rootAbove(start);
        boolean complete = rootPom.equals(start) && session.getRequest().isRecursive();
        List<MavenProject> projects = complete ? session.getAllProjects() : read(rootPom, session, builder);
        Module root = projects.stream()
                .map(Module::new)
                .filter(it -> it.resolve("").equals(rootPom.getParent()))
                .findFirst()
                .orElseThrow();
        List<Module> modules =
                projects.stream().map(Module::new).filter(Module::compilesJava).toList();
        // A root that only aggregates is built last, or at any time with -T, and its `clean` would take the copies
        // away.
        boolean rootComesFirst = modules.stream().allMatch(module -> module.inheritsFrom(root));
        return new Reactor(root, modules, (rootComesFirst ? root : firstBuilt(projects)).buildFolder());
    }

    private static Module firstBuilt(List<MavenProject> projects) {
        try {
            return new Module(new ProjectSorter(projects).getSortedProjects().get(0));
        } catch (Exception failure) {
            // Not by its own type, which Maven hides from plugins.
            throw new JmlawException("error: the modules cannot be put in order: " + failure.getMessage());
        }
    }

    private static Path rootAbove(Path pom) {
        for (Path folder = pom.getParent().getParent(); folder != null; folder = folder.getParent()) {
            Path outer = folder.resolve("pom.xml");
            if (modulesOf(outer).anyMatch(module -> module.equals(pom) || module.equals(pom.getParent()))) {
                return rootAbove(outer);
            }
        }
        return pom;
    }

    private static Stream<Path> modulesOf(Path pom) {
        try (InputStream text = Files.newInputStream(pom)) {
            Model model = new MavenXpp3Reader().read(text, false);
            return Stream.<ModelBase>concat(Stream.of(model), model.getProfiles().stream())
                    .flatMap(part -> part.getModules().stream())
                    .map(module -> pom.resolveSibling(module).normalize());
        } catch (IOException | XmlPullParserException noPom) {
            return Stream.empty();
        }
    }

    private static List<MavenProject> read(Path rootPom, MavenSession session, ProjectBuilder builder) {
        var request = new DefaultProjectBuildingRequest(session.getProjectBuildingRequest());
        try {
            return builder.build(List.of(rootPom.toFile()), true, request.setResolveDependencies(false)).stream()
                    .map(ProjectBuildingResult::getProject)
                    .toList();
        } catch (ProjectBuildingException failure) {
            throw new JmlawException("error: the plan serves all modules of " + rootPom + ", and they cannot be read: "
                    + failure.getMessage());
        }
    }
}
