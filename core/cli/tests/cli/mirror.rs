//! `apply --out`.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::time::SystemTime;

use crate::workspace::{JAR, PLAN, RENAME, RENAMED_JAR, Workspace};

#[test]
fn the_mirror_is_complete_and_the_sources_stay() {
    let workspace = Workspace::of_jars();
    workspace.write("src/notes/logo.png", [0, 1, 2]);
    fs::set_permissions(workspace.path("src/Jar.java"), Permissions::from_mode(0o444)).unwrap();
    let sources = workspace.snapshot("src");
    workspace.run("apply --out out").exits(0);
    assert_eq!(workspace.snapshot("src"), sources);
    assert_eq!(workspace.read("out/Jar.java"), RENAMED_JAR);
    assert_eq!(fs::read(workspace.path("out/notes/logo.png")).unwrap(), [0, 1, 2]);
    assert_eq!(workspace.path("out/Jar.java").metadata().unwrap().permissions().mode() & 0o777, 0o444);
}

#[test]
fn a_second_run_touches_only_what_changed_and_removes_only_its_own_files() {
    let workspace = Workspace::of_jars();
    workspace.write("src/old/Old.java", "package old; class Old {}");
    workspace.run("apply --out out").exits(0);
    workspace.write("out/Mine.java", "class Mine {}");
    File::open(workspace.path("out/Jar.java")).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    fs::remove_dir_all(workspace.path("src/old")).unwrap();
    workspace.edit("src/Shelf.java", "total", "sum");

    workspace.run("apply --out out").exits(0);
    assert_eq!(workspace.path("out/Jar.java").metadata().unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
    assert!(workspace.read("out/Shelf.java").contains("sum"));
    assert!(workspace.path("out/Mine.java").exists() && !workspace.path("out/old").exists());
}

#[test]
fn renamed_new_and_removed_files_are_the_same_in_a_mirror_a_patch_and_in_place() {
    let plan = r#"step = [
        { law = "rename-class", class = "Jar", to = "JAR" },
        { law = "move-class", class = "old.Lid", to = "fresh.tops" },
        { law = "eliminate-class", class = "Idle" },
        { law = "introduce-class", class = "Crème" },
    ]"#;
    let files = [
        ("src/Jar.java", JAR),
        ("src/old/Lid.java", "package old;\nclass Lid {}\n"),
        ("src/Idle.java", "class Idle {}"),
    ];
    let [patched, rewritten] = [(); 2].map(|()| Workspace::new(&[&files[..], &[(PLAN, plan)]].concat()));
    patched.run("apply --out out").exits(0);
    fs::remove_file(patched.path("out/.jmlaw-files")).unwrap();
    let mirror = patched.snapshot("out");
    assert!(mirror.keys().eq(["Crème.java", "JAR.java", "fresh/tops/Lid.java"]), "{:?}", mirror.keys());

    patched.write("patch", patched.run("diff").output());
    patched.git("apply patch");
    rewritten.run("apply --in-place").exits(0);
    assert_eq!([patched.snapshot("src"), rewritten.snapshot("src")], [mirror.clone(), mirror]);
    assert!(!rewritten.path("src/old").exists());
}

#[test]
fn a_name_in_a_plan_can_be_neither_a_path_nor_code() {
    for (law, to) in
        [("rename-class", "../Jar"), ("move-class", "/tmp"), ("move-class", "a..b"), ("rename-class", "A {} class B")]
    {
        let workspace = Workspace::of_jars();
        workspace.write(PLAN, format!("step = [{{ law = '{law}', class = 'Jar', to = '{to}' }}]"));
        workspace.run("apply --out out").exits(2).says("refactoring.toml:1:");
    }
}

#[test]
fn a_file_of_the_users_is_never_replaced() {
    let workspace = Workspace::of_jars();
    workspace.write("out/Shelf.java", "mine");
    let before = workspace.snapshot("");
    workspace.run("apply --out out").exits(2).says("`out/Shelf.java` exists");
    assert_eq!(workspace.snapshot(""), before);
}

#[test]
fn a_folder_that_overlaps_the_sources_is_refused() {
    let workspace = Workspace::of_jars();
    symlink("src", workspace.path("alias")).unwrap();
    for out in ["src", "src/out", ".", "alias/out", "new/../src"] {
        workspace.run(&format!("apply --out {out}")).exits(2).says("overlaps");
    }
}

#[test]
fn neither_a_link_nor_an_edited_list_leads_out_of_the_folder() {
    let workspace =
        Workspace::new(&[("src/a/Jar.java", JAR), (PLAN, RENAME), ("out/.jmlaw-files", "../refactoring.toml\n")]);
    symlink("../src/a", workspace.path("out/a")).unwrap();
    workspace.run("apply --out out").exits(2).says("link");
    fs::remove_file(workspace.path("out/a")).unwrap();
    workspace.run("apply --out out").exits(0);
    assert_eq!((workspace.read("src/a/Jar.java").as_str(), workspace.read(PLAN).as_str()), (JAR, RENAME));
}
