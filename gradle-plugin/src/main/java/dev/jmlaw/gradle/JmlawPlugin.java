package dev.jmlaw.gradle;

import org.gradle.api.GradleException;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.util.GradleVersion;

/** The plugin {@code dev.jmlaw}. One plan serves the whole build, so wherever it is applied it sets up the root. */
public final class JmlawPlugin implements Plugin<Project> {
    static final String NAME = "jmlaw";

    private static final GradleVersion OLDEST = GradleVersion.version("8.3");

    @Override
    public void apply(Project project) {
        if (GradleVersion.current().compareTo(OLDEST) < 0) {
            throw new GradleException("jmlaw needs " + OLDEST + " or later, and this is " + GradleVersion.current());
        }
        Project root = project.getRootProject();
        // By name, as each project's script may have loaded this class anew.
        if (root.getExtensions().findByName(NAME) == null) {
            new Build(root, root.getExtensions().create(NAME, JmlawExtension.class)).setUp();
        }
        if (!project.equals(root)) {
            project.getExtensions().add(NAME, root.getExtensions().getByName(NAME));
            for (String name : Build.TASKS) {
                project.getTasks().register(name, task -> task.dependsOn(":" + name));
            }
        }
    }
}
