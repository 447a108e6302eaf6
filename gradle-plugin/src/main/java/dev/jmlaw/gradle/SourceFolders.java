package dev.jmlaw.gradle;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.gradle.api.Project;
import org.gradle.api.tasks.SourceSet;

/** A source set's folders, by what a plan may do with them. */
record SourceFolders(Project project, SourceSet set) {
    /** The Java roots that people write. */
    List<File> written() {
        return set.getJava().getSrcDirs().stream()
                .filter(root -> !isGenerated(root))
                .toList();
    }

    List<File> generated() {
        return set.getJava().getSrcDirs().stream().filter(this::isGenerated).toList();
    }

    /** Resources and other languages' sources, but no folder that is the project itself. */
    List<File> foreign() {
        return set.getAllSource().getSrcDirs().stream()
                .filter(folder -> !set.getJava().getSrcDirs().contains(folder))
                .filter(folder -> !isGenerated(folder) && !buildFolder().startsWith(folder.toPath()))
                .toList();
    }

    private boolean isGenerated(File folder) {
        return folder.toPath().startsWith(buildFolder());
    }

    private Path buildFolder() {
        return project.getLayout().getBuildDirectory().get().getAsFile().toPath();
    }
}
