//! Interned names.

use std::cell::RefCell;
use std::fmt;

use bumpalo::Bump;
use foldhash::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

const FIRST_MARKED: u32 = 1 << 31;
const ENTRY_BYTES: usize = 64;

#[derive(Clone, Copy)]
struct Marked {
    unmarked: Symbol,
    mark: u32,
    plain: Symbol,
}

struct Table {
    /// Holds the texts side by side. Scattered, they would cut the memory that reading a program
    /// frees into as many pieces as it has names.
    arena: &'static Bump,
    texts: Vec<&'static str>,
    symbols: HashMap<&'static str, Symbol>,
    /// The marked symbols, which are numbered from `FIRST_MARKED`.
    marked: Vec<Marked>,
    by_mark: HashMap<(Symbol, u32), Symbol>,
    bytes: usize,
}

impl Default for Table {
    fn default() -> Self {
        Table {
            arena: Box::leak(Box::default()),
            texts: vec![],
            symbols: HashMap::default(),
            marked: vec![],
            by_mark: HashMap::default(),
            bytes: 0,
        }
    }
}

thread_local!(static TABLE: RefCell<Table> = RefCell::default());

impl Symbol {
    pub fn new(text: &str) -> Self {
        TABLE.with_borrow_mut(|table| {
            if let Some(&known) = table.symbols.get(text) {
                return known;
            }
            let symbol = Symbol(table.texts.len() as u32);
            let text = &*table.arena.alloc_str(text);
            table.texts.push(text);
            table.symbols.insert(text, symbol);
            table.bytes += text.len() + ENTRY_BYTES;
            symbol
        })
    }

    /// A symbol that prints as `text` and that no program can write.
    pub fn unique(text: &'static str) -> Self {
        TABLE.with_borrow_mut(|table| {
            table.texts.push(text);
            Symbol(table.texts.len() as u32 - 1)
        })
    }

    /// A different symbol with the same spelling. For hygiene, macros mark the names they bring in.
    pub fn marked(self, mark: u32) -> Self {
        let marked = Marked { unmarked: self, mark, plain: self.plain() };
        TABLE.with_borrow_mut(|table| {
            *table.by_mark.entry((self, mark)).or_insert_with(|| {
                table.marked.push(marked);
                table.bytes += ENTRY_BYTES;
                Symbol(FIRST_MARKED + table.marked.len() as u32 - 1)
            })
        })
    }

    #[inline]
    fn marking(self) -> Option<Marked> {
        let index = self.0.checked_sub(FIRST_MARKED)?;
        Some(TABLE.with_borrow(|table| table.marked[index as usize]))
    }

    /// This symbol without its last mark, and that mark, if it has one.
    pub fn unmarked(self) -> Option<(Symbol, u32)> {
        self.marking().map(|it| (it.unmarked, it.mark))
    }

    /// This symbol without any mark.
    #[inline]
    pub fn plain(self) -> Self {
        self.marking().map_or(self, |it| it.plain)
    }

    /// A symbol with another spelling, and this one's marks.
    pub fn respelt(self, text: &str) -> Self {
        match self.unmarked() {
            Some((unmarked, mark)) => unmarked.respelt(text).marked(mark),
            None => Symbol::new(text),
        }
    }

    pub fn as_str(self) -> &'static str {
        let index = self.plain().0 as usize;
        TABLE.with_borrow(|table| table.texts[index])
    }

    /// The bytes that all symbols take. The table never shrinks.
    pub fn table_bytes() -> usize {
        TABLE.with_borrow(|table| table.bytes)
    }
}

/// A map from symbols, as a vector indexed by their numbers. Names are numbered as they are first
/// read, so a pass over the text goes through the vector in order, where a large hash table would
/// keep missing the cache. Marks are ignored.
#[derive(Clone, Debug)]
pub struct SymbolMap<T>(Vec<Option<T>>);

impl<T> Default for SymbolMap<T> {
    fn default() -> Self {
        SymbolMap(vec![])
    }
}

impl<T> SymbolMap<T> {
    pub fn get(&self, name: Symbol) -> Option<&T> {
        self.0.get(name.plain().0 as usize)?.as_ref()
    }

    pub fn has(&self, name: Symbol) -> bool {
        self.get(name).is_some()
    }

    /// The entry for `name`, which is `None` until it is given a value.
    pub fn entry(&mut self, name: Symbol) -> &mut Option<T> {
        let index = name.plain().0 as usize;
        if index >= self.0.len() {
            self.0.resize_with(index + 1, || None);
        }
        &mut self.0[index]
    }
}

impl<T> FromIterator<(Symbol, T)> for SymbolMap<T> {
    fn from_iter<I: IntoIterator<Item = (Symbol, T)>>(entries: I) -> Self {
        let mut map = SymbolMap::default();
        entries.into_iter().for_each(|(name, value)| *map.entry(name) = Some(value));
        map
    }
}

/// Whether `Total` and `total` are two names or one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LetterCase {
    #[default]
    Kept,
    Folded,
}

impl LetterCase {
    /// The name that a word stands for.
    pub fn symbol(self, word: &str) -> Symbol {
        match self {
            LetterCase::Kept => Symbol::new(word),
            LetterCase::Folded => Symbol::new(&word.to_lowercase()),
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
