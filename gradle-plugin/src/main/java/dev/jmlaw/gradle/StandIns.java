package dev.jmlaw.gradle;

import java.io.File;
import java.util.Set;
import org.gradle.api.file.FileTree;
import org.gradle.api.file.FileTreeElement;
import org.gradle.api.specs.Spec;

/** Among the files that stand in for one root, matches those whose originals a task was given. */
final class StandIns implements Spec<FileTreeElement> {
    private final FileTree given;
    private final File root;
    private transient Set<File> givenFiles;

    StandIns(FileTree given, File root) {
        this.given = given;
        this.root = root;
    }

    /** A file that the plan makes has no original. It goes to the tasks that read anything in its root. */
    @Override
    public boolean isSatisfiedBy(FileTreeElement copy) {
        if (copy.isDirectory()) {
            return true;
        }
        if (givenFiles == null) {
            givenFiles = given.getFiles();
        }
        File original = new File(root, copy.getPath());
        return original.exists()
                ? givenFiles.contains(original)
                : givenFiles.stream().anyMatch(file -> file.toPath().startsWith(root.toPath()));
    }
}
