//! Bloom filters of the words of texts, which a long plan asks before it searches them.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

/// The bits that each text has.
const BITS: usize = 1 << 13;
const GROUP: usize = u64::BITS as usize;

/// For each group of texts and each bit, which of the texts have it.
pub(super) struct WordFilter {
    groups: Vec<Vec<u64>>,
    text_count: usize,
}

/// Anything else ends a word, `$` and other scripts' letters too: that finds too many files, never too few.
pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn runs(text: &str) -> impl Iterator<Item = &[u8]> {
    text.as_bytes().split(|&byte| !is_word_byte(byte)).filter(|run| !run.is_empty())
}

fn bits(run: &[u8]) -> [usize; 2] {
    let hash = FxBuildHasher.hash_one(run);
    [hash, hash >> 20].map(|part| part as usize % BITS)
}

/// The bits that every text with the word has. There are none for a word that an escape outside ASCII could spell.
pub(super) struct Fingerprint(Vec<usize>);

impl Fingerprint {
    pub fn of(word: &str) -> Fingerprint {
        Fingerprint(if word.is_ascii() { runs(word).flat_map(bits).collect() } else { Vec::new() })
    }
}

/// The bits of one text.
pub(super) struct TextFilter(Vec<u64>);

impl TextFilter {
    pub fn new(text: &str) -> TextFilter {
        let mut blocks = vec![0; BITS / GROUP];
        runs(text).flat_map(bits).for_each(|bit| blocks[bit / GROUP] |= 1 << (bit % GROUP));
        TextFilter(blocks)
    }

    pub fn may_hold(&self, word: &Fingerprint) -> bool {
        word.0.iter().all(|bit| self.0[bit / GROUP] >> (bit % GROUP) & 1 == 1)
    }
}

impl WordFilter {
    pub fn new(texts: &[&str]) -> WordFilter {
        let read = |texts: &[&str]| {
            let mut group = vec![0; BITS];
            for (position, text) in texts.iter().enumerate() {
                runs(text).for_each(|run| bits(run).into_iter().for_each(|bit| group[bit] |= 1 << position));
            }
            group
        };
        WordFilter { groups: texts.par_chunks(GROUP).map(read).collect(), text_count: texts.len() }
    }

    /// The positions of the texts that may hold the word, in order.
    pub fn candidates(&self, word: &Fingerprint) -> Vec<usize> {
        let fits: Vec<u64> =
            self.groups.iter().map(|group| word.0.iter().fold(!0, |fits, &bit| fits & group[bit])).collect();
        (0..self.text_count).filter(|text| fits[text / GROUP] >> (text % GROUP) & 1 == 1).collect()
    }
}
