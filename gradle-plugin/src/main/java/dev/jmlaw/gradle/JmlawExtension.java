package dev.jmlaw.gradle;

import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.provider.SetProperty;

/** The {@code jmlaw { }} block. The build has one, whichever project's script sets it. */
public interface JmlawExtension {
    /** The plan file. The default is refactoring.toml at the root of the build. */
    RegularFileProperty getPlan();

    /** The text of a plan, in place of a file. */
    Property<String> getSteps();

    /** OpenJML's launcher or its folder. The default is the property {@code jmlaw.openjml}, else OPENJML_HOME. */
    Property<String> getOpenjml();

    /** Does nothing, so the original sources are compiled. The default is the Gradle property {@code jmlaw.skip}. */
    Property<Boolean> getSkip();

    /** Paths of projects that the plan neither reads nor rewrites, such as a code generator that the others run. */
    SetProperty<String> getExcludedProjects();
}
