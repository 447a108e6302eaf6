package dev.jmlaw.gradle;

import java.io.File;
import java.util.List;
import org.gradle.api.file.FileTreeElement;
import org.gradle.api.provider.Provider;
import org.gradle.api.specs.Spec;

/** Matches the Java files that copies stand in for. */
final class Originals implements Spec<FileTreeElement> {
    private final Provider<List<File>> roots;

    Originals(Provider<List<File>> roots) {
        this.roots = roots;
    }

    @Override
    public boolean isSatisfiedBy(FileTreeElement element) {
        return element.getName().endsWith(".java")
                && roots.get().stream()
                        .anyMatch(root -> element.getFile().toPath().startsWith(root.toPath()));
    }
}
