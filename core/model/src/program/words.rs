//! Finds the files that spell a word, without parsing them.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use jmlaw_syntax::Name;
use memchr::memmem::Finder;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::memo::Memo;
use crate::{FileId, Program};

/// Building a file's filter costs about as much as this many searches of it.
const SEARCHES_BEFORE_FILTER: usize = 24;

/// For each word asked, the files of the first version that spell it.
pub(super) struct WordIndex {
    originals: Vec<SearchableText>,
    files: Memo<Name, Vec<FileId>>,
}

impl WordIndex {
    pub(super) fn new(file_count: usize) -> WordIndex {
        WordIndex { originals: (0..file_count).map(|_| SearchableText::default()).collect(), files: Memo::default() }
    }
}

impl Program {
    /// The files in which one of the words stands whole, found without parsing. In order.
    pub fn files_mentioning(&self, words: &[Name]) -> Vec<FileId> {
        let mut files = self.unchanged_files_mentioning(words);
        files.extend(self.those_mentioning(&self.changed, words));
        files.sort();
        files.dedup();
        files
    }

    /// The same among a few files.
    pub(crate) fn those_mentioning(&self, files: &[FileId], words: &[Name]) -> Vec<FileId> {
        let words: Vec<_> = words.iter().map(|&word| Word::new(word)).collect();
        let mentions = |&id: &FileId| {
            let file = self.file(id);
            words.iter().any(|word| file.search.holds(&file.source.text, word))
        };
        files.iter().copied().filter(|&id| self.has_file(id)).filter(mentions).collect()
    }

    fn unchanged_files_mentioning(&self, words: &[Name]) -> Vec<FileId> {
        let index = &self.shared.words;
        let new: Vec<_> =
            words.iter().filter(|&&word| index.files.get(word).is_none()).map(|&w| Word::new(w)).collect();
        if !new.is_empty() {
            // All words are sought in one file before the next, while its text is in the processor's cache.
            let texts = index.originals.par_iter().zip(&self.shared.first_sources).enumerate();
            let hits = texts.flat_map_iter(|(id, (search, source))| {
                new.iter().filter(|word| search.holds(&source.text, word)).map(move |word| (word.name, id))
            });
            let hits: Vec<(Name, usize)> = hits.collect();
            for word in &new {
                let files = hits.iter().filter(|hit| hit.0 == word.name).map(|hit| FileId(hit.1 as u32));
                index.files.remember(word.name, || files.collect());
            }
        }
        let files = words.iter().filter_map(|&word| index.files.get(word)).flatten().copied();
        files.filter(|file| self.changed.binary_search(file).is_err()).collect()
    }
}

struct Word {
    name: Name,
    finder: Finder<'static>,
    /// Of its first run of word bytes, which any text that holds the word has as a whole run.
    hash: Option<u64>,
}

impl Word {
    fn new(name: Name) -> Word {
        let hash = runs(name.as_bytes()).next().map(|run| FxBuildHasher.hash_one(run));
        Word { name, finder: Finder::new(name.as_str().as_bytes()), hash }
    }

    fn stands_in(&self, text: &[u8]) -> bool {
        let is_edge = |at: Option<usize>| at.and_then(|at| text.get(at)).is_none_or(|&byte| !is_word_byte(byte));
        !self.name.is_empty()
            && self.finder.find_iter(text).any(|at| is_edge(at.checked_sub(1)) && is_edge(Some(at + self.name.len())))
    }
}

/// Anything else ends a word, `$` and other scripts' letters too: that finds too many files, never too few.
fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn runs(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| !is_word_byte(byte)).filter(|run| !run.is_empty())
}

/// What speeds up the searches of one text.
#[derive(Default)]
pub(super) struct SearchableText {
    /// Present if the text has Unicode escapes.
    decoded: OnceLock<Option<String>>,
    searches: AtomicUsize,
    filter: OnceLock<WordFilter>,
}

impl SearchableText {
    fn holds(&self, text: &str, word: &Word) -> bool {
        let decoded = self.decoded.get_or_init(|| match jmlaw_syntax::decode_escapes(text) {
            Cow::Owned(decoded) => Some(decoded),
            Cow::Borrowed(_) => None,
        });
        let text = decoded.as_deref().unwrap_or(text).as_bytes();
        let is_searched_often = self.searches.fetch_add(1, Ordering::Relaxed) >= SEARCHES_BEFORE_FILTER;
        let is_ruled_out = |hash| !self.filter.get_or_init(|| WordFilter::new(text)).may_hold(hash);
        !(is_searched_often && word.hash.is_some_and(is_ruled_out)) && word.stands_in(text)
    }
}

/// A Bloom filter of a text's words.
struct WordFilter {
    blocks: Vec<u64>,
}

impl WordFilter {
    fn new(text: &[u8]) -> WordFilter {
        let mut filter = WordFilter { blocks: vec![0; (text.len() / 128).next_power_of_two()] };
        for run in runs(text) {
            let (block, bits) = filter.position(FxBuildHasher.hash_one(run));
            filter.blocks[block] |= bits;
        }
        filter
    }

    fn may_hold(&self, hash: u64) -> bool {
        let (block, bits) = self.position(hash);
        self.blocks[block] & bits == bits
    }

    fn position(&self, hash: u64) -> (usize, u64) {
        let bits = 1 << (hash & 63) | 1 << (hash >> 6 & 63) | 1 << (hash >> 12 & 63);
        ((hash >> 18) as usize & (self.blocks.len() - 1), bits)
    }
}
