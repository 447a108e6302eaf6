//! Parses every `.java` and `.jml` file under the given folders, and lists those that fail.
//!
//! `cargo run --release -p jmlaw-syntax --example parse_all -- FOLDER...`

use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use jmlaw_syntax::encoding::Encoding;
use jmlaw_syntax::{FileKind, Node, SyntaxError, Tree, parse, scan_for_jml, scan_package, scan_top_level_types};

#[derive(Default)]
struct Totals {
    files: usize,
    failures: usize,
    scanning: Duration,
    parsing: Duration,
}

fn main() -> std::io::Result<ExitCode> {
    let sweep = std::thread::Builder::new()
        .stack_size(1 << 30)
        .spawn(|| std::env::args().skip(1).map(|folder| sweep(Path::new(&folder))).sum::<std::io::Result<usize>>())?;
    let failures = sweep.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn sweep(folder: &Path) -> std::io::Result<usize> {
    let mut totals = Totals::default();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        let kind = match path.extension().and_then(|extension| extension.to_str()) {
            Some("java") if path.is_file() => FileKind::Java,
            Some("jml") if path.is_file() => FileKind::Specification,
            _ => continue,
        };
        totals.files += 1;
        if let Err(reason) = check(&std::fs::read(&path)?, kind, &mut totals) {
            totals.failures += 1;
            println!("{}:{reason}", path.display());
        }
    }
    let Totals { files, failures, scanning, parsing } = totals;
    println!("{}: {failures} of {files} files fail; scans {scanning:.2?}, parsing {parsing:.2?}", folder.display());
    Ok(failures)
}

fn check(bytes: &[u8], kind: FileKind, totals: &mut Totals) -> Result<(), String> {
    let decoded = Encoding::UTF_8.decode(bytes).map_err(|error| format!("{}: {}", error.line, error.cause))?;
    let text = &decoded.text;
    let start = Instant::now();
    let (_, types, has_jml) = (scan_package(text), scan_top_level_types(text), scan_for_jml(text));
    totals.scanning += start.elapsed();

    let start = Instant::now();
    let tree = parse(text, kind).map_err(|error| describe(text, &error))?;
    totals.parsing += start.elapsed();

    if tree.descendants(tree.root()).count() != tree.node_count() {
        return Err(" some nodes are not linked into the tree".into());
    }
    if types != top_level_types(&tree) || has_jml == tree.jml_tokens().is_empty() {
        return Err(" the scans disagree with the tree".into());
    }
    Ok(())
}

fn top_level_types(tree: &Tree) -> Vec<jmlaw_syntax::Name> {
    let Node::Unit { types, .. } = tree.node(tree.root()) else { return Vec::new() };
    types.iter().filter_map(|&id| Some(tree.node(id).ident()?.name)).filter(|name| !name.is_empty()).collect()
}

fn describe(text: &str, error: &SyntaxError) -> String {
    let line = text[..error.span.start as usize].matches('\n').count();
    format!("{}: {}\n    {}", line + 1, error.message, text.lines().nth(line).unwrap_or_default().trim())
}
