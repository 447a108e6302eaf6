//! `PROPTEST_CASES` sets how many inputs each property gets.

use jmlaw_syntax::encoding::Encoding;
use jmlaw_syntax::{FileKind, Fragment, SyntaxError, Tree, parse, parse_fragment};
use jmlaw_syntax::{scan_for_jml, scan_package, scan_top_level_types};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{CONTRACTS, LANGUAGE};

const PIECES: &str = r#"( ) { } [ ] < > >> ; , . .. ... : :: -> ? * = + - & | @ ==> {| |} (* *) " ' """ \ \u0041 \u00 \ud800 é 😀
    /* */ /** /// // //@ /*@ @*/ //+K@ {@link # ` a B 1 0x 1e new this super class enum record int void final case default
    switch if else for while try yield instanceof import package module model ghost pure also behavior requires signals
    old set in invariant represents callable refining allow maintaining nullable \forall \let \old \bigint \key"#;

fn soup(most: usize) -> impl Strategy<Value = String> {
    let piece = (select(PIECES.split_whitespace().collect::<Vec<_>>()), select(&[" ", " ", "", "\n", "\r"][..]));
    prop::collection::vec(piece, 0..most).prop_map(|pieces| pieces.iter().flat_map(|(a, b)| [*a, *b]).collect())
}

fn damaged_sample() -> impl Strategy<Value = String> {
    (select(&[LANGUAGE, CONTRACTS][..]), any::<Index>(), 0..12usize, soup(3)).prop_map(|(text, at, cut, inserted)| {
        let at = at.index(text.len() - cut);
        [&text[..at], &inserted, &text[at + cut..]].concat()
    })
}

/// Every span can be cut from the text, and every node is linked in once.
fn assert_sound(text: &str, parsed: &Result<Tree, SyntaxError>) {
    let tree = match parsed {
        Ok(tree) => tree,
        Err(error) => return assert!(text.get(error.span.range()).is_some()),
    };
    assert_eq!(tree.descendants(tree.root()).count(), tree.node_count());
    for id in tree.descendants(tree.root()) {
        assert!(text.get(tree.span(id).range()).is_some() && tree.extent(id).contains(tree.span(id)));
        assert!(tree.children(id).into_iter().all(|child| tree.parent(child) == Some(id)));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_gives_an_error_or_a_sound_tree(text in damaged_sample()) {
        let (java, specification) = (parse(&text, FileKind::Java), parse(&text, FileKind::Specification));
        assert_sound(&text, &java);
        if let (Ok(java), Ok(specification)) = (java, specification) {
            prop_assert!(java.same_syntax(java.root(), &specification, specification.root()));
            prop_assert_eq!(scan_for_jml(&text), !java.jml_tokens().is_empty());
        }
    }

    #[test]
    fn any_text_gives_an_error_or_a_sound_tree(text in soup(10)) {
        use Fragment::*;
        for fragment in [Type, Expression, Statement, Member, Clause, SpecCase] {
            assert_sound(&text, &parse_fragment(&text, fragment));
        }
        for (open, close) in [("", ""), ("class A { /*@ ", "*/ void m(); }"), ("/** @see ", "*/ class A { }")] {
            let text = [open, &text, close].concat();
            assert_sound(&text, &parse(&text, FileKind::Java));
            prop_assert!(scan_package(&text).len() <= text.len() && scan_top_level_types(&text).len() <= text.len());
        }
    }

    #[test]
    fn what_decodes_is_written_back_unchanged(
        label in select(&["UTF-8", "UTF-16", "UTF-16LE", "ASCII", "latin1", "Cp1252", "SJIS", "EUC-JP", "GBK", "Big5"][..]),
        bytes in prop::collection::vec(any::<u8>(), 0..7),
    ) {
        match Encoding::for_label(label).unwrap().decode(&bytes) {
            Ok(decoded) => prop_assert_eq!(decoded.encoding.encode(&decoded.text), Ok(bytes)),
            Err(error) => prop_assert!(error.offset < bytes.len()),
        }
    }
}
