package dev.jmlaw.maven;

/** A module's two source sets, and the words that Maven and its plugins have for each. */
enum Scope {
    MAIN("main", "compile", "add-source", "generated-sources"),
    TEST("test", "testCompile", "add-test-source", "generated-test-sources");

    final String folder;
    final String compileGoal;
    final String addSourceGoal;
    final String generatedFolder;

    Scope(String folder, String compileGoal, String addSourceGoal, String generatedFolder) {
        this.folder = folder;
        this.compileGoal = compileGoal;
        this.addSourceGoal = addSourceGoal;
        this.generatedFolder = generatedFolder;
    }
}
