//! Any text gives an error or a sound tree, as a file and as each kind of fragment.
#![no_main]

use jmlaw_syntax::Fragment::{Clause, Expression, Member, SpecCase, Statement, Type};
use jmlaw_syntax::{FileKind, parse, parse_fragment, scan_for_jml, scan_package, scan_top_level_types};

const STACK: usize = 256 << 20;

libfuzzer_sys::fuzz_target!(|text: &str| {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || check(text)).unwrap();
    });
});

fn check(text: &str) {
    let files = [FileKind::Java, FileKind::Specification].map(|kind| parse(text, kind));
    let fragments = [Type, Expression, Statement, Member, Clause, SpecCase].map(|kind| parse_fragment(text, kind));
    for parsed in files.iter().chain(&fragments) {
        match parsed {
            Ok(tree) => {
                assert_eq!(tree.descendants(tree.root()).count(), tree.node_count());
                assert!(tree.descendants(tree.root()).all(|id| text.get(tree.extent(id).range()).is_some()));
            }
            Err(error) => assert!(text.get(error.span.range()).is_some()),
        }
    }
    let (package, types, has_jml) = (scan_package(text), scan_top_level_types(text), scan_for_jml(text));
    assert!(package.len() <= text.len() && types.len() <= text.len());
    if let [Ok(java), Ok(specification)] = &files {
        assert!(java.same_syntax(java.root(), specification, specification.root()));
        assert_eq!(has_jml, !java.jml_tokens().is_empty());
    }
}
