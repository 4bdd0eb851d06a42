//! A list without repeats, so that what many diagrams share is computed once for each point.

use std::collections::HashMap;
use std::hash::Hash;

/// Items in the order in which they were first met.
#[derive(Clone, Debug)]
pub(super) struct Catalogue<T> {
    pub items: Vec<T>,
    places: HashMap<T, usize>,
}

impl<T> Default for Catalogue<T> {
    fn default() -> Self {
        Self { items: Vec::new(), places: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Catalogue<T> {
    /// The place of an `item`, which is added if it is new.
    pub fn place(&mut self, item: T) -> usize {
        *self.places.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
