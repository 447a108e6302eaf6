package dev.jmlaw.gradle;

import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.IgnoreEmptyDirectories;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFile;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.Optional;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;

/** A source set as a task's input. Folders are named from the root project, so that checkouts share cached results. */
public interface SourceSetInput {
    @Input
    Property<String> getProjectPath();

    @Input
    Property<String> getSourceSetName();

    @Input
    ListProperty<String> getRoots();

    @Input
    ListProperty<String> getGeneratedRoots();

    @Input
    ListProperty<String> getForeignFolders();

    /** The content of all those folders. */
    @InputFiles
    @IgnoreEmptyDirectories
    @PathSensitive(PathSensitivity.RELATIVE)
    ConfigurableFileCollection getFiles();

    @Input
    @Optional
    Property<String> getEncoding();

    @Input
    @Optional
    Property<Integer> getRelease();

    @Input
    Property<Integer> getJdkVersion();

    @Internal
    DirectoryProperty getJavaHome();

    @Classpath
    ConfigurableFileCollection getLibraries();

    /** For the gate to run tests with; empty for every other task. */
    @Classpath
    ConfigurableFileCollection getRuntimeClasspath();

    @Internal
    DirectoryProperty getProjectFolder();

    /** See {@link DependenciesTask#getUpstream}. */
    @InputFile
    @PathSensitive(PathSensitivity.NONE)
    RegularFileProperty getUpstreamList();
}
