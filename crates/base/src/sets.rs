//! Disjoint sets (union-find).

use std::collections::BTreeMap;

/// A partition of the items `0..count`. Sets are joined by size, so no path to a root is long.
#[derive(Clone, Debug)]
pub struct DisjointSets {
    parents: Vec<u32>,
    sizes: Vec<u32>,
}

impl DisjointSets {
    /// Every item by itself.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect(), sizes: vec![1; count] }
    }

    /// The item that stands for the set of `item`.
    #[inline]
    pub fn root(&self, mut item: usize) -> usize {
        while self.parents[item] as usize != item {
            item = self.parents[item] as usize;
        }
        item
    }

    /// How many items the set of `item` has.
    #[inline]
    pub fn size(&self, item: usize) -> usize {
        self.sizes[self.root(item)] as usize
    }

    /// Makes one set of those of all `items`.
    pub fn join(&mut self, items: impl IntoIterator<Item = usize>) {
        let mut items = items.into_iter();
        let Some(mut root) = items.next().map(|first| self.root(first)) else { return };
        for item in items {
            let mut other = self.root(item);
            if other == root {
                continue;
            }
            if self.sizes[other] > self.sizes[root] {
                std::mem::swap(&mut root, &mut other);
            }
            self.parents[other] = root as u32;
            self.sizes[root] += self.sizes[other];
        }
    }

    /// The sets, in the order of their least items. Each is in increasing order.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = Vec::new();
        let mut place_of_root = vec![None; self.parents.len()];
        for item in 0..self.parents.len() {
            let place = *place_of_root[self.root(item)].get_or_insert_with(|| {
                groups.push(Vec::new());
                groups.len() - 1
            });
            groups[place].push(item);
        }
        groups
    }
}

/// The items `0..count`, grouped so that two which share a key are together. All is in order of first appearance.
pub fn connected<K: Ord, I: Iterator<Item = K>>(count: usize, keys: impl Fn(usize) -> I) -> Vec<Vec<usize>> {
    let mut sets = DisjointSets::new(count);
    let mut first_with = BTreeMap::new();
    for item in 0..count {
        for key in keys(item) {
            sets.join([*first_with.entry(key).or_insert(item), item]);
        }
    }
    sets.groups()
}
