//! Finds the files that spell a word, without parsing them.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use jmlaw_syntax::{Name, Stretch};
use memchr::memmem::Finder;
use rayon::prelude::*;

use super::Source;
use super::word_filter::{Fingerprint, TextFilter, WordFilter, is_word_byte};
use crate::memo::Memo;
use crate::{FileId, Program};

/// Building a filter costs about as much as this many searches of its texts.
const SEARCHES_BEFORE_FILTER: usize = 40;

/// Where a word must stand to count.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mention {
    Anywhere,
    /// In Java or JML.
    InCode,
    /// There, or where Javadoc could mean a member by it.
    AsMember,
    InString,
    /// As all of a string.
    AsString,
}

/// For each word asked, the files of the first version that spell it.
pub(super) struct WordIndex {
    originals: Vec<SearchableText>,
    files: Memo<(Name, Mention), Vec<FileId>>,
    searches: AtomicUsize,
    filter: OnceLock<WordFilter>,
}

impl WordIndex {
    pub(super) fn new(file_count: usize) -> WordIndex {
        let originals = (0..file_count).map(|_| SearchableText::default()).collect();
        WordIndex { originals, files: Memo::default(), searches: AtomicUsize::new(0), filter: OnceLock::new() }
    }

    /// Finds the files that spell each word anywhere.
    fn learn(&self, words: &[Name], sources: &[Source]) {
        let new = words.iter().filter(|&&word| self.files.get((word, Mention::Anywhere)).is_none());
        let new: Vec<_> = new.map(|&word| Word::new(word, Mention::Anywhere)).collect();
        if new.is_empty() {
            return;
        }
        let searches = self.searches.fetch_add(new.len(), Ordering::Relaxed);
        if (searches..searches + new.len()).contains(&SEARCHES_BEFORE_FILTER) {
            let texts = self.originals.iter().zip(sources).map(|(search, source)| search.for_ascii(&source.text));
            _ = self.filter.set(WordFilter::new(&texts.collect::<Vec<_>>()));
        }
        let holds = |id: usize, word: &Word| self.originals[id].holds(&sources[id].text, word);
        let hits: Vec<(Name, usize)> = match self.filter.get() {
            Some(filter) => {
                let likely =
                    new.iter().flat_map(|word| filter.candidates(&word.print).into_iter().map(move |id| (word, id)));
                let likely = likely.collect::<Vec<_>>().into_par_iter().with_min_len(16);
                likely.filter(|&(word, id)| holds(id, word)).map(|(word, id)| (word.name, id)).collect()
            }
            // All words are sought in one file before the next, while its text is in the processor's cache.
            _ => {
                let in_file = |id| new.iter().filter(move |word| holds(id, word)).map(move |word| (word.name, id));
                (0..sources.len()).into_par_iter().flat_map_iter(in_file).collect()
            }
        };
        for word in &new {
            let files = hits.iter().filter(|hit| hit.0 == word.name).map(|hit| FileId(hit.1 as u32));
            self.files.remember((word.name, Mention::Anywhere), || files.collect());
        }
    }
}

impl Program {
    /// The files in which one of the words stands whole, found without parsing. In order.
    pub fn files_mentioning(&self, words: &[Name]) -> Vec<FileId> {
        self.files_with(Mention::Anywhere, words)
    }

    /// The same for one kind of mention.
    pub fn files_with(&self, mention: Mention, words: &[Name]) -> Vec<FileId> {
        let mut files = self.unchanged_files_with(mention, words);
        for &word in words {
            files.extend(
                self.changed_with.remember((word, mention), || self.those_with(&self.changed, mention, &[word])),
            );
        }
        files.sort();
        files.dedup();
        files
    }

    /// The same among a few files.
    pub fn those_with(&self, files: &[FileId], mention: Mention, words: &[Name]) -> Vec<FileId> {
        let words: Vec<_> = words.iter().map(|&word| Word::new(word, mention)).collect();
        let mentions = |&id: &FileId| {
            let file = self.file(id);
            words.iter().any(|word| file.search.holds_often_asked(&file.source.text, word))
        };
        files.iter().copied().filter(|&id| self.has_file(id)).filter(mentions).collect()
    }

    fn unchanged_files_with(&self, mention: Mention, words: &[Name]) -> Vec<FileId> {
        let (index, sources) = (&self.shared.words, &self.shared.first_sources);
        index.learn(words, sources);
        let files_with = |&name: &Name| {
            let anywhere = index.files.get((name, Mention::Anywhere)).map_or(&[][..], Vec::as_slice);
            index.files.remember((name, mention), || {
                let word = Word::new(name, mention);
                let holds = |id: &FileId| index.originals[id.0 as usize].holds(&sources[id.0 as usize].text, &word);
                anywhere.par_iter().with_min_len(16).copied().filter(holds).collect()
            })
        };
        words.iter().flat_map(files_with).copied().filter(|file| self.changed.binary_search(file).is_err()).collect()
    }
}

struct Word {
    name: Name,
    mention: Mention,
    finder: Finder<'static>,
    print: Fingerprint,
}

impl Word {
    fn new(name: Name, mention: Mention) -> Word {
        Word { name, mention, finder: Finder::new(name.as_str().as_bytes()), print: Fingerprint::of(&name) }
    }

    fn stands_in(&self, text: &str) -> bool {
        let (bytes, length) = (text.as_bytes(), self.name.len());
        let is_edge = |at: Option<usize>| at.and_then(|at| bytes.get(at)).is_none_or(|&byte| !is_word_byte(byte));
        let mut stretches = jmlaw_syntax::scan_stretches(text).peekable();
        let counts = |at: usize| {
            while self.mention != Mention::Anywhere && stretches.next_if(|&(_, end)| end <= at).is_some() {}
            match (self.mention, stretches.peek().map_or(Stretch::Unsure, |stretch| stretch.0)) {
                (Mention::Anywhere, _) | (_, Stretch::Unsure) => true,
                (Mention::InString | Mention::AsString, stretch) => stretch == Stretch::Quoted,
                (Mention::AsMember, Stretch::Comment) => {
                    text[..at].ends_with('#') || text[at + length..].starts_with('(')
                }
                (_, stretch) => stretch == Stretch::Code,
            }
        };
        let is_whole = |&at: &usize| match self.mention {
            Mention::AsString => text[..at].trim_ascii_end().ends_with('"') && text[at + length..].starts_with('"'),
            _ => is_edge(at.checked_sub(1)) && is_edge(Some(at + length)),
        };
        length > 0 && self.finder.find_iter(bytes).filter(is_whole).any(counts)
    }
}

/// A text with its Unicode escapes decoded, where that could matter.
#[derive(Default)]
pub(super) struct SearchableText {
    escapes_ascii: OnceLock<bool>,
    decoded: OnceLock<String>,
    searches: AtomicUsize,
    filter: OnceLock<TextFilter>,
    answers: Memo<(Name, Mention), bool>,
}

impl SearchableText {
    /// The same as [`SearchableText::holds`], for a text that is not in the index.
    fn holds_often_asked(&self, text: &str, word: &Word) -> bool {
        let is_worthwhile =
            self.filter.get().is_some() || self.searches.fetch_add(1, Ordering::Relaxed) >= SEARCHES_BEFORE_FILTER;
        let may_hold = || self.filter.get_or_init(|| TextFilter::new(self.for_ascii(text))).may_hold(&word.print);
        (!is_worthwhile || may_hold()) && *self.answers.remember((word.name, word.mention), || self.holds(text, word))
    }

    fn holds(&self, text: &str, word: &Word) -> bool {
        let is_escapable = !word.name.is_ascii() && text.contains("\\u");
        word.stands_in(if is_escapable { self.decoded(text) } else { self.for_ascii(text) })
    }

    fn for_ascii<'t>(&'t self, text: &'t str) -> &'t str {
        if *self.escapes_ascii.get_or_init(|| jmlaw_syntax::may_escape_ascii(text)) { self.decoded(text) } else { text }
    }

    fn decoded(&self, text: &str) -> &str {
        self.decoded.get_or_init(|| jmlaw_syntax::decode_escapes(text).into_owned())
    }
}
