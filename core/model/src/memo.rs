//! Caches that never hold a lock while an answer is worked out, so questions may nest in any order on any thread.

use std::hash::{BuildHasher, Hash};
use std::sync::OnceLock;

use rustc_hash::FxBuildHasher;

/// The cell's value. Threads that race each compute it, and the first one's is kept.
pub(crate) fn remember<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

/// A map that only grows, and so can lend its values. It is a hash trie, which is read without locking.
pub(crate) struct Memo<K, V> {
    branches: [OnceLock<Box<Entry<K, V>>>; BRANCHES],
}

const BRANCHES: usize = 8;

struct Entry<K, V> {
    key: K,
    value: V,
    rest: Memo<K, V>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo { branches: [const { OnceLock::new() }; BRANCHES] }
    }
}

impl<K: Copy + Eq + Hash, V> Memo<K, V> {
    pub(crate) fn get(&self, key: K) -> Option<&V> {
        self.slot(key).get().filter(|entry| entry.key == key).map(|entry| &entry.value)
    }

    pub(crate) fn remember(&self, key: K, compute: impl FnOnce() -> V) -> &V {
        if let Some(value) = self.get(key) {
            return value;
        }
        let mut fresh = Box::new(Entry { key, value: compute(), rest: Memo::default() });
        loop {
            let slot = self.slot(key);
            match (slot.set(fresh), slot.get()) {
                (_, Some(entry)) if entry.key == key => return &entry.value,
                (Err(unplaced), _) => fresh = unplaced,
                (Ok(()), _) => unreachable!("a slot holds what was put in it"),
            }
        }
    }

    /// The slot that holds the key, or the empty one where it belongs.
    fn slot(&self, key: K) -> &OnceLock<Box<Entry<K, V>>> {
        let (mut level, mut hash) = (self, FxBuildHasher.hash_one(key) as usize);
        loop {
            let slot = &level.branches[hash % BRANCHES];
            match slot.get() {
                Some(entry) if entry.key != key => (level, hash) = (&entry.rest, hash / BRANCHES),
                _ => return slot,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::Memo;

    #[test]
    fn racing_threads_agree_on_the_first_value() {
        let memo = Memo::default();
        let seen: Vec<u32> = (0..4000).into_par_iter().map(|n| *memo.remember(n % 1000, || n)).collect();
        for (n, value) in (0..).zip(seen) {
            assert_eq!(value % 1000, n % 1000);
            assert_eq!(memo.get(n % 1000), Some(&value));
        }
        assert_eq!(memo.get(1000), None);
    }
}
