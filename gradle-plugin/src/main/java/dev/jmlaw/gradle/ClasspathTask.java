package dev.jmlaw.gradle;

import dev.jmlaw.JmlawException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.gradle.api.DefaultTask;
import org.gradle.api.Project;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.RegularFile;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.OutputFile;
import org.gradle.api.tasks.TaskAction;
import org.gradle.work.DisableCachingByDefault;

/** Writes down a classpath for the root project's tasks. Only a project's own task may resolve its configurations. */
@DisableCachingByDefault(because = "It lists paths of this machine")
public abstract class ClasspathTask extends DefaultTask {
    @Classpath
    public abstract ConfigurableFileCollection getEntries();

    /** A jar that moves keeps its fingerprint as a classpath, yet the list must follow it. */
    @Input
    public List<String> getPaths() {
        return getEntries().getFiles().stream().map(File::getPath).toList();
    }

    @OutputFile
    public abstract RegularFileProperty getList();

    @TaskAction
    public void write() throws IOException {
        Files.write(getList().get().getAsFile().toPath(), getPaths());
    }

    static Provider<RegularFile> listFile(Project project, String name) {
        return project.getLayout().getBuildDirectory().file("jmlaw-lists/" + name + ".txt");
    }

    static List<String> read(RegularFile list) {
        try {
            return Files.readAllLines(list.getAsFile().toPath());
        } catch (IOException failure) {
            throw new JmlawException("error: cannot read " + list + ": " + failure);
        }
    }
}
