//! `apply --in-place`. The engine's own tests fail each of its writes in turn.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use crate::workspace::{Answer, PLAN, RENAME, RENAMED_JAR, SHELF, Workspace};

fn with_many_shelves() -> Workspace {
    let workspace = Workspace::of_jars();
    for number in 0..150 {
        workspace.write(&format!("src/Shelf{number}.java"), SHELF.replace("Shelf", &format!("Shelf{number}")));
    }
    workspace
}

#[test]
fn sources_and_marks_change_together_and_modes_stay() {
    let workspace = Workspace::of_jars();
    fs::set_permissions(workspace.path("src/Jar.java"), Permissions::from_mode(0o750)).unwrap();
    workspace.run("apply --in-place").exits(0);
    assert_eq!(workspace.read("src/Jar.java"), RENAMED_JAR);
    assert_eq!(workspace.read(PLAN), format!("{RENAME}applied = true\n"));
    assert_eq!(workspace.path("src/Jar.java").metadata().unwrap().permissions().mode() & 0o777, 0o750);

    let once = workspace.snapshot("");
    assert_eq!(once.len(), 3);
    workspace.run("apply --in-place").exits(0).says("Skipped 1 step");
    assert_eq!(workspace.snapshot(""), once);
}

#[test]
fn a_read_only_file_or_a_late_refusal_changes_nothing() {
    let workspace = Workspace::of_jars();
    fs::set_permissions(workspace.path("src/Shelf.java"), Permissions::from_mode(0o444)).unwrap();
    let before = workspace.snapshot("src");
    workspace.run("apply --in-place").exits(2).says("`src/Shelf.java` is read-only");
    workspace.write(PLAN, RENAME.repeat(2));
    workspace.run("apply --in-place").exits(2).says("refactoring.toml:9");
    assert_eq!(workspace.snapshot("src"), before);
}

#[test]
fn the_run_after_a_kill_leaves_the_tree_whole_and_says_how() {
    let finished = with_many_shelves();
    finished.run("apply --in-place").exits(0);
    // Each of these files exists in one stage only. The run may get past it before the kill arrives.
    let stages = ["src/.jmlaw-new-3", "src/.jmlaw-old-3", ".jmlaw-journal-done"];
    let mut recoveries = 0;
    for sign in stages.repeat(2) {
        let workspace = with_many_shelves();
        let untouched = workspace.snapshot("");
        let mut run = workspace.command("apply --in-place").stderr(Stdio::null()).spawn().unwrap();
        while !workspace.path(sign).exists() && run.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        run.kill().unwrap();
        run.wait().unwrap();

        let message = workspace.run("check").exits(0).message();
        let expected = if message.contains("rolled back") { untouched } else { finished.snapshot("") };
        assert!(workspace.snapshot("") == expected, "killed at {sign}: {message}");
        recoveries += usize::from(message.contains("cut short"));
    }
    assert!(recoveries > 0, "no run was killed while it wrote");
}

#[test]
fn of_two_runs_at_once_one_applies_and_the_other_skips() {
    let workspace = with_many_shelves();
    let runs = [(); 2].map(|()| workspace.command("apply --in-place").stderr(Stdio::piped()).spawn().unwrap());
    let messages = runs.map(|run| Answer(run.wait_with_output().unwrap()).exits(0).message());
    assert_eq!(messages.iter().filter(|message| message.contains("Skipped 1 step")).count(), 1, "{messages:?}");
    assert_eq!(workspace.read(PLAN).matches("applied").count(), 1);
}
