//! Finding the source roots of a build.

use crate::workspace::{JAR, PLAN, RENAME, RENAMED_JAR, SHELF, Workspace};

fn changed_files(workspace: &Workspace) -> Vec<String> {
    let report = workspace.run("check --format json").exits(0).json();
    report["changes"].as_array().unwrap().iter().map(|change| change["after"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn main_and_test_sources_are_the_default_and_keep_their_paths_in_the_mirror() {
    let workspace =
        Workspace::new(&[("src/main/java/Jar.java", JAR), ("src/test/java/Shelf.java", SHELF), (PLAN, RENAME)]);
    workspace.run("apply --out out").exits(0);
    assert_eq!(workspace.read("out/src/main/java/Jar.java"), RENAMED_JAR);
    assert!(workspace.read("out/src/test/java/Shelf.java").contains("jar.count"));
}

#[test]
fn a_pom_gives_the_modules_their_folders_and_their_encoding() {
    let parent = "<project><modules><module>a</module><!-- <module>old</module> --><module>deep/b</module></modules>
        <properties><project.build.sourceEncoding>ISO-8859-1</project.build.sourceEncoding></properties></project>";
    let workspace = Workspace::new(&[
        (PLAN, RENAME),
        ("pom.xml", parent),
        ("a/pom.xml", "<project/>"),
        ("a/src/main/java/Jar.java", JAR),
        ("old/pom.xml", "<project/>"),
        ("old/src/main/java/Jar.java", JAR),
        ("deep/b/pom.xml", "<project><build><sourceDirectory>${basedir}/code</sourceDirectory></build></project>"),
    ]);
    workspace.write("deep/b/code/Shelf.java", [SHELF.as_bytes(), b"// f\xfcr"].concat());
    assert_eq!(changed_files(&workspace), ["a/src/main/java/Jar.java", "deep/b/code/Shelf.java"]);
}

#[test]
fn every_source_set_of_a_gradle_build_counts_but_not_a_build_inside_it() {
    let workspace = Workspace::new(&[
        (PLAN, RENAME),
        ("settings.gradle.kts", ""),
        ("libs/a/src/main/java/Jar.java", JAR),
        ("libs/a/src/benchmarks/java/Shelf.java", SHELF),
        ("example/settings.gradle", ""),
        ("example/src/main/java/Jar.java", JAR),
    ]);
    assert_eq!(changed_files(&workspace), ["libs/a/src/main/java/Jar.java", "libs/a/src/benchmarks/java/Shelf.java"]);
}

#[test]
fn other_languages_beside_a_root_are_searched() {
    let kotlin = ("src/test/kotlin/Use.kt", "fun total(jar: Jar) = jar.n\n");
    let workspace = Workspace::new(&[("src/main/java/Jar.java", JAR), kotlin, (PLAN, RENAME)]);
    workspace.run("check").exits(1).says("src/test/kotlin/Use.kt:1");
}

#[test]
fn paths_in_a_plan_start_at_the_plan_and_may_have_backslashes() {
    let workspace = Workspace::new(&[("a/code/java/Jar.java", JAR)]);
    workspace.write("a/plan.toml", format!("project.sources = ['code\\java']\n{RENAME}"));
    workspace.run("check --plan a/plan.toml").exits(0).says("1 file");
    workspace.edit("a/plan.toml", "code", "cod");
    workspace.run("check --plan a/plan.toml").exits(2).says("a/plan.toml:1:20");
}
