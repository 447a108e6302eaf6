package dev.jmlaw;

/**
 * The core's answer. The native library calls the constructor.
 *
 * @param exitCode as on the command line
 * @param output what the command was asked for: for {@link Command#DIFF}, the patch
 * @param message the report, or why there is no result
 */
public record Response(int exitCode, String output, String message) {}
