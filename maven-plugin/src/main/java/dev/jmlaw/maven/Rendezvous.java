package dev.jmlaw.maven;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.maven.project.MavenProject;

/** Work that is done once, by whichever module comes last. In a parallel build that is not known beforehand. */
final class Rendezvous {
    private final Set<MavenProject> arrived = new HashSet<>();
    private Runnable work = () -> {};

    void propose(Runnable proposed) {
        work = proposed;
    }

    void arrive(MavenProject project, List<MavenProject> expected) {
        arrived.add(project);
        if (arrived.containsAll(expected)) {
            arrived.clear();
            work.run();
        }
    }
}
