//! Interning: whatever repeats from state to state is stored once, and named by its index.

use foldhash::HashMap;
use serde::Serialize;

use crate::view::to_json;

pub struct Pool<T> {
    items: Vec<T>,
    indexes: HashMap<String, usize>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Pool { items: vec![], indexes: HashMap::default() }
    }
}

impl<T: Serialize> Pool<T> {
    pub fn add(&mut self, item: T) -> usize {
        *self.indexes.entry(to_json(&item)).or_insert_with(|| {
            self.items.push(item);
            self.items.len() - 1
        })
    }
}

impl<T: Serialize> Serialize for Pool<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.items.serialize(serializer)
    }
}
