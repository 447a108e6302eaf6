//! Which files a file needs. It errs towards more: a file needs every class whose name stands in it.

use std::collections::BTreeSet;

use jmlaw_model::{FileId, Program};
use jmlaw_syntax::{Language, Node};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::{Digest, digest};
use crate::project::Layout;

pub(super) struct Dependencies<'a> {
    program: &'a Program,
    layout: &'a Layout,
    /// By the simple names of their top-level classes.
    declaring: FxHashMap<String, Vec<FileId>>,
    summaries: FxHashMap<FileId, Summary>,
}

struct Summary {
    /// The files that its text names.
    named: Vec<FileId>,
    /// The files that its contract names.
    named_in_contract: Vec<FileId>,
    text: Digest,
    contract: Digest,
}

impl<'a> Dependencies<'a> {
    pub fn new(program: &'a Program, layout: &'a Layout, files: impl Iterator<Item = FileId>) -> Dependencies<'a> {
        let files: Vec<FileId> = files.collect();
        let mut declaring: FxHashMap<String, Vec<FileId>> = FxHashMap::default();
        for &file in &files {
            let source = program.source(file);
            let classes = jmlaw_syntax::scan_top_level_types(&source.text).into_iter().map(|name| name.to_string());
            for name in classes.chain(source.path.file_stem().map(|stem| stem.to_string_lossy().into_owned())) {
                declaring.entry(name).or_default().push(file);
            }
        }
        let mut dependencies = Dependencies { program, layout, declaring, summaries: FxHashMap::default() };
        dependencies.summaries = files.par_iter().map(|&file| (file, dependencies.summarise(file))).collect();
        dependencies
    }

    /// The files, and all that it takes to compile them.
    pub fn to_compile(&self, files: &[FileId]) -> BTreeSet<FileId> {
        self.closure(files.to_vec(), |summary| &summary.named)
    }

    /// The other files whose contracts the proofs of a file may use. A proof never looks into another class's bodies.
    pub fn to_prove(&self, file: FileId) -> BTreeSet<FileId> {
        self.closure(self.summaries[&file].named.clone(), |summary| &summary.named_in_contract)
    }

    pub fn text_digest(&self, file: FileId) -> Digest {
        self.summaries[&file].text
    }

    pub fn contract_digest(&self, file: FileId) -> Digest {
        self.summaries[&file].contract
    }

    fn closure(&self, mut pending: Vec<FileId>, next: impl Fn(&Summary) -> &Vec<FileId>) -> BTreeSet<FileId> {
        let mut reached = BTreeSet::new();
        while let Some(file) = pending.pop() {
            if reached.insert(file) {
                pending.extend(next(&self.summaries[&file]));
            }
        }
        reached
    }

    fn summarise(&self, file: FileId) -> Summary {
        let (text, contract) = (&self.program.source(file).text, contract_text(self.program, file));
        Summary {
            named: self.named_in(text, file),
            named_in_contract: self.named_in(&contract, file),
            text: digest(text.as_bytes()),
            contract: digest(contract.as_bytes()),
        }
    }

    /// A file names its own classes, and so its `.jml` twin.
    fn named_in(&self, text: &str, file: FileId) -> Vec<FileId> {
        let text = jmlaw_syntax::decode_escapes(text);
        let separates =
            |letter: char| letter.is_ascii() && !letter.is_ascii_alphanumeric() && !matches!(letter, '_' | '$');
        let words: FxHashSet<&str> = text.split(separates).chain(["package-info"]).collect();
        let root = |file: FileId| self.program.source(file).root;
        let is_test = |file: FileId| self.layout.roots[root(file)].is_test;
        let can_name = |other: &FileId| {
            let package = self.program.package(*other);
            let is_in_reach = package == self.program.package(file)
                || package.split('.').all(|it| !it.is_empty() && words.contains(it));
            is_in_reach && self.program.sees(file, *other) && (is_test(file) || !is_test(*other))
        };
        words.iter().filter_map(|word| self.declaring.get(*word)).flatten().copied().filter(can_name).collect()
    }
}

/// The file without the bodies of its methods, except for those that OpenJML may use in place of a contract.
fn contract_text(program: &Program, file: FileId) -> String {
    let text = &program.source(file).text;
    let mut contract = String::new();
    let mut copied = 0;
    for node in program.unit(file).descendants() {
        let Node::Method(method) = node.node() else { continue };
        let is_opaque = node.language() == Language::Java && !method.modifiers.has("inline");
        let body = method.body.map(|body| node.to(body).span().range());
        if let Some(body) = body.filter(|body| is_opaque && body.start >= copied) {
            contract += &text[copied..body.start];
            copied = body.end;
        }
    }
    contract + &text[copied..]
}
