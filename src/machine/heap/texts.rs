//! Strings. A long part of a string shares its characters, so that a recursion on the tail of a
//! string takes no more than the string's own memory.
//!
//! Changing a character copies the string only if something else has it: another string, or a
//! snapshot. That is once for each checkpoint, and not once for each change.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashSet;

use super::{BOX_BYTES, Heap, Holder};
use crate::machine::paged::Item;
use crate::machine::{Outcome, TextId, Value};

#[derive(Clone)]
pub(in crate::machine) struct Text {
    buffer: Rc<Vec<char>>,
    part: Range<u32>,
    /// Whether another string may have the buffer. The count of the `Rc` cannot say, since snapshots
    /// add to it, and what a run spends must not depend on them.
    is_shared: bool,
}

impl Text {
    fn new(mut chars: Vec<char>) -> Text {
        chars.shrink_to_fit();
        Text { part: 0..chars.len() as u32, buffer: Rc::new(chars), is_shared: false }
    }

    fn buffer_bytes(&self) -> usize {
        size_of_val(self.buffer.as_slice())
    }
}

impl Item for Text {
    fn extra_bytes(&self) -> usize {
        let is_whole = self.part.len() == self.buffer.len();
        if is_whole { BOX_BYTES + self.buffer_bytes() } else { 0 }
    }
}

impl Heap {
    #[inline]
    pub fn text(&self, id: TextId) -> &[char] {
        let Text { buffer, part, .. } = &self.texts[id.index()];
        &buffer[part.start as usize..part.end as usize]
    }

    pub fn add_text(&mut self, chars: impl IntoIterator<Item = char>) -> Value {
        self.push_text(Text::new(Vec::from_iter(chars)))
    }

    /// Like `add_text`, but it keeps to the memory limit and heeds the alarm. There are about `count` characters.
    pub fn long_text(
        &mut self,
        count: usize,
        mut chars: impl Iterator<Item = char>,
    ) -> Outcome<Value> {
        const CHUNK: usize = 1 << 16;
        self.reserve(count, size_of::<char>())?;
        let mut all = Vec::with_capacity(count);
        loop {
            let before = all.len();
            all.extend(chars.by_ref().take(CHUNK));
            if all.len() < before + CHUNK {
                return Ok(self.push_text(Text::new(all)));
            }
            self.check_size(all.len(), size_of::<char>())?;
            self.heed_alarm()?;
        }
    }

    fn push_text(&mut self, text: Text) -> Value {
        self.spend(size_of::<Text>() + text.extra_bytes());
        self.texts.push(text);
        Value::Text(TextId(self.texts.len() as u32 - 1))
    }

    /// A new string of the characters in `range`.
    pub fn add_part_of_text(&mut self, id: TextId, range: Range<usize>) -> Outcome<Value> {
        const SHORTEST_SHARED: usize = 64;
        // A part that is less than half of its buffer would keep too much else alive.
        if range.len() < SHORTEST_SHARED || 2 * range.len() < self.texts[id.index()].buffer.len() {
            self.reserve(range.len(), size_of::<char>())?;
            return Ok(self.push_text(Text::new(self.text(id)[range].to_vec())));
        }
        let whole = self.texts.get_mut(id.index());
        whole.is_shared = true;
        let start = whole.part.start;
        let part =
            Text { part: start + range.start as u32..start + range.end as u32, ..whole.clone() };
        self.spend(size_of::<Text>());
        self.texts.push(part);
        Ok(Value::Text(TextId(self.texts.len() as u32 - 1)))
    }

    /// Writes `chars` into a string, from index `at` on.
    pub fn overwrite_text(&mut self, id: TextId, at: usize, chars: &[char]) {
        self.charge(chars.len() / 8);
        self.accounts.last_set_cell = None;
        self.note_write(Holder::Text(id), Value::Void);
        if self.texts[id.index()].is_shared {
            let own = Text::new(self.text(id).to_vec());
            self.spend(own.extra_bytes());
            self.texts.set(id.index(), own);
        }
        let buffer = Rc::make_mut(&mut self.texts.get_mut(id.index()).buffer);
        buffer[at..at + chars.len()].copy_from_slice(chars);
    }

    /// The characters as a `String`.
    pub fn string(&self, chars: &[char]) -> Outcome<String> {
        let mut string = String::with_capacity(chars.len());
        for chunk in chars.chunks(1 << 16) {
            self.work(chunk.len() / 4)?;
            string.extend(chunk);
        }
        Ok(string)
    }

    /// Where `part` first stands in `whole`. The time grows with that index, and not with all of `whole`.
    pub fn find_in_text(&self, whole: &[char], part: &[char]) -> Outcome<Option<usize>> {
        let (sought, stride) = (self.string(part)?, part.len().max(64));
        for start in (0..=whole.len()).step_by(stride) {
            let stretch =
                self.string(&whole[start..whole.len().min(start + stride + part.len())])?;
            if let Some((before, _)) = stretch.split_once(&sought) {
                return Ok(Some(start + before.chars().count()));
            }
        }
        Ok(None)
    }

    /// The memory of all the strings, with each shared buffer counted once.
    pub(super) fn text_bytes(&self) -> usize {
        let mut counted = HashSet::default();
        let is_first = |text: &&Text| !text.is_shared || counted.insert(Rc::as_ptr(&text.buffer));
        let buffers =
            self.texts.iter().filter(is_first).map(|text| BOX_BYTES + text.buffer_bytes());
        self.texts.bytes() + buffers.sum::<usize>()
    }
}
