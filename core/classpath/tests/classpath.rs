//! Reads the installed JDK, and jars and folders made for each test.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use jmlaw_classpath::{ClassPath, ENTRY_SIZE_LIMIT, find_java_home};
use tempfile::tempdir;
use zip::write::{SimpleFileOptions, ZipWriter};

const MANIFEST: &str = "META-INF/MANIFEST.MF";

fn open(release: Option<u32>, entries: &[PathBuf]) -> ClassPath {
    ClassPath::open(&find_java_home().expect("a JDK"), release, entries).unwrap()
}

fn jar(path: PathBuf, files: &[(&str, &str)]) -> PathBuf {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    let mut zip = ZipWriter::new(File::create(&path).unwrap());
    for (name, text) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    path
}

fn text(classpath: &ClassPath, name: &str) -> Option<String> {
    classpath.read(name).unwrap().map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn the_jdk_offers_the_classes_of_all_its_modules() {
    let jdk = open(None, &[]);
    for name in ["java/lang/String", "java/util/Map$Entry", "java/sql/Date", "org/w3c/dom/Node"] {
        assert!(jdk.read(name).unwrap().unwrap().starts_with(&[0xCA, 0xFE, 0xBA, 0xBE]), "{name}");
    }
    for name in ["java/lang/Missing", "java/lang", "String", "", "no/such/Class"] {
        assert_eq!(jdk.read(name), Ok(None), "{name}");
    }
    assert!(jdk.read_module("java.sql").is_some());
    assert!(jdk.read_module("no.such").is_none());
}

#[test]
fn an_older_release_lacks_newer_classes() {
    let (eight, eleven) = (open(Some(8), &[]), open(Some(11), &[]));
    assert!(eight.read("java/util/Optional").unwrap().is_some());
    assert!(eight.read("sun/misc/Unsafe").unwrap().is_some());
    assert_eq!(eight.read("java/lang/Module"), Ok(None));
    assert!(eleven.read("java/lang/Module").unwrap().is_some());
    assert!(eleven.read_module("java.base").is_some());
}

#[test]
fn an_unusable_jdk_is_named() {
    let too_new = ClassPath::open(&find_java_home().unwrap(), Some(99), &[]).err().unwrap();
    assert!(too_new.contains("cannot compile for release 99"), "{too_new}");
    let absent = ClassPath::open(Path::new("nowhere"), None, &[]).err().unwrap();
    assert!(absent.starts_with("`nowhere` is not a JDK"), "{absent}");
}

#[test]
fn jdk_8_is_read_from_its_jars() {
    let home = tempdir().unwrap();
    jar(home.path().join("jre/lib/rt.jar"), &[("java/lang/Object.class", "object")]);
    assert_eq!(text(&ClassPath::open(home.path(), None, &[]).unwrap(), "java/lang/Object").unwrap(), "object");
}

#[test]
fn the_first_entry_wins_and_absent_ones_are_skipped() {
    let root = tempdir().unwrap();
    let at = |name| root.path().join(name);
    fs::create_dir_all(at("classes/p")).unwrap();
    fs::write(at("classes/p/A.class"), "folder").unwrap();
    fs::write(at("parent.pom"), "<project/>").unwrap();
    jar(at("lib/one.jar"), &[("p/A.class", "jar"), ("p/B.class", "jar")]);
    let classpath = open(None, &["absent.jar", "parent.pom", "classes", "lib/*"].map(at));
    assert_eq!(text(&classpath, "p/A").unwrap(), "folder");
    assert_eq!(text(&classpath, "p/B").unwrap(), "jar");
    assert_eq!(text(&classpath, "../classes/p/A"), None);
}

#[test]
fn a_multi_release_jar_gives_the_newest_version_that_fits() {
    let root = tempdir().unwrap();
    let files = [
        (MANIFEST, "Multi-Release: true\r\n"),
        ("A.class", "base"),
        ("META-INF/versions/9/A.class", "9"),
        ("META-INF/versions/11/A.class", "11"),
    ];
    let entries = [jar(root.path().join("a.jar"), &files)];
    for (release, expected) in [(8, "base"), (10, "9"), (11, "11")] {
        assert_eq!(text(&open(Some(release), &entries), "A").unwrap(), expected);
    }
    assert_eq!(text(&open(None, &[jar(root.path().join("plain.jar"), &files[1..])]), "A").unwrap(), "base");
}

#[test]
fn manifests_add_entries_and_may_form_a_cycle() {
    let root = tempdir().unwrap();
    let first = jar(root.path().join("a.jar"), &[(MANIFEST, "Class-Path: my%20l\r\n ib/b.jar\r\n")]);
    jar(root.path().join("my lib/b.jar"), &[(MANIFEST, "Class-Path: ../a.jar\n"), ("B.class", "b")]);
    let classpath = open(None, &[first]);
    assert_eq!(text(&classpath, "B").unwrap(), "b");
    assert_eq!(text(&classpath, "C"), None);
}

#[test]
fn a_damaged_jar_is_named() {
    let root = tempdir().unwrap();
    let path = jar(root.path().join("cut.jar"), &[("A.class", "a")]);
    fs::write(&path, &fs::read(&path).unwrap()[..40]).unwrap();
    let error = open(None, &[path]).read("A").unwrap_err();
    assert!(error.contains("cut.jar") && error.contains("damaged"), "{error}");
}

#[test]
fn an_entry_past_the_limit_is_refused() {
    let root = tempdir().unwrap();
    File::create(root.path().join("A.class")).unwrap().set_len(ENTRY_SIZE_LIMIT + 1).unwrap();
    let error = open(None, &[root.path().to_owned()]).read("A").unwrap_err();
    assert!(error.contains("A.class") && error.contains("64 MiB"), "{error}");
}
