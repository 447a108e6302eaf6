package dev.jmlaw;

import java.nio.file.Path;
import java.util.List;

/**
 * What {@link Command#VERIFY} takes from the build; the rest is in the plan's {@code [verify]}.
 *
 * @param openjml OpenJML's launcher or its folder, or null to look for it
 * @param against a git revision to take as "before", or null
 * @param shard {@code I/N}, or null
 * @param onlyIfPlanned whether a plan without {@code [verify]} turns the gate off
 */
public record Gate(Path openjml, String against, String shard, boolean onlyIfPlanned, List<TestRun> tests) {}
