//! The collector's marks: which objects are live, and so where each of them slides to.

use super::Births;
use crate::machine::Alarm;
use crate::machine::paged::{Item, Paged};

#[inline]
pub(in crate::machine) fn is_ringing(alarm: Option<&Alarm>) -> bool {
    alarm.is_some_and(Alarm::is_ringing)
}

/// One bit for each object of an arena, which is set if the object is live.
pub(in crate::machine) struct Marks {
    words: Vec<u64>,
    /// For each word, the number of live objects before it. Empty until marking has ended.
    live_before: Vec<u32>,
}

impl Marks {
    pub fn new(objects: usize) -> Self {
        Marks { words: vec![0; objects / 64 + 1], live_before: vec![] }
    }

    pub fn has(&self, index: usize) -> bool {
        self.words.get(index / 64).is_some_and(|word| word & (1 << (index % 64)) != 0)
    }

    /// Marks an object, and says whether it was unmarked.
    #[inline]
    pub fn mark(&mut self, index: usize) -> bool {
        let (word, bit) = (&mut self.words[index / 64], 1 << (index % 64));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    pub fn count_live(&mut self) {
        let mut total = 0;
        self.live_before.reserve_exact(self.words.len());
        for word in &self.words {
            self.live_before.push(total);
            total += word.count_ones();
        }
    }

    /// Where an object slides to: the number of live ones before it.
    #[inline]
    pub fn destination(&self, index: u32) -> u32 {
        let word = index as usize / 64;
        let earlier_bits = (1 << (index % 64)) - 1;
        self.live_before[word] + (self.words[word] & earlier_bits).count_ones()
    }

    /// Where the object at `index` has slid from, or `None` if it was made after the collection.
    pub fn origin(&self, index: u32) -> Option<u32> {
        let word = self.live_before.partition_point(|&before| before <= index).checked_sub(1)?;
        let mut live = (0..64).filter(|bit| self.words[word] & (1 << bit) != 0);
        Some(word as u32 * 64 + live.nth((index - self.live_before[word]) as usize)?)
    }

    /// Slides the live objects of `arena` down, with the changes that `redirect` gives.
    pub fn compact<T: Item>(
        &self,
        arena: &mut Paged<T>,
        alarm: Option<&Alarm>,
        mut redirect: impl FnMut(&T) -> Option<T>,
    ) {
        let mut kept = 0;
        for (word_index, mut word) in self.words.iter().copied().enumerate() {
            if is_ringing(alarm) {
                return;
            }
            while word != 0 {
                let index = word_index * 64 + word.trailing_zeros() as usize;
                // This clears the lowest bit that is set.
                word &= word - 1;
                match redirect(&arena[index]) {
                    Some(changed) => arena.set(kept, changed),
                    None if index != kept => arena.set(kept, arena[index].clone()),
                    // Even writing the same object back would stop its page from being shared.
                    None => {}
                }
                kept += 1;
            }
        }
    }

    pub fn update(&self, births: &mut Births, len: usize) {
        let words = self.words.iter().enumerate();
        let after_gaps = words.flat_map(|(index, &word)| {
            let carried = index.checked_sub(1).map_or(1, |before| self.words[before] >> 63);
            let starts = word & !(word << 1 | carried);
            let bits =
                std::iter::successors(Some(starts), |bits| Some(bits & bits.wrapping_sub(1)));
            bits.take_while(|&bits| bits != 0)
                .map(move |bits| index as u32 * 64 + bits.trailing_zeros())
        });
        *births = births.compacted(len as u32, after_gaps, |address| self.destination(address));
    }

    /// Drops what `compact` has left beyond the live objects.
    pub fn cut<T: Item>(&self, arena: &mut Paged<T>) {
        arena.truncate(self.destination(arena.len() as u32) as usize);
    }
}

/// The objects that can be reached.
pub(in crate::machine) struct Reachable {
    pub cells: Marks,
    pub frames: Marks,
    pub closures: Marks,
    pub captured: Marks,
    pub numbers: Marks,
    pub texts: Marks,
}
