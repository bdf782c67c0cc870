//! Which calls to make of a built-in.
//!
//! Nearly all tuples of arguments are simply wrong, and trying those alone would show little. So
//! stepex is first asked which *sorts* of argument it accepts, and most calls are of those sorts.
//! The rest are near misses, with one argument of another sort, one too many or one too few. These
//! find what the reference accepts and stepex does not.

use std::collections::BTreeSet;

use super::arguments::{FILES, SORTS};
use super::*;
use stepex::machine::Arity;

/// For each argument, the index of its sort.
type Signature = Vec<usize>;

/// How many signatures of one length are put to stepex, at most.
const MOST_TRIED: usize = 6000;

pub struct Caller<'a> {
    prelude: &'a str,
    /// Only the values that the dialect can write.
    sorts: Vec<Vec<&'static str>>,
    seed: u64,
    random: fastrand::Rng,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Call {
    pub name: &'static str,
    pub arguments: Vec<&'static str>,
}

impl std::fmt::Display for Call {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "({})", [&[self.name], &self.arguments[..]].concat().join(" "))
    }
}

impl<'a> Caller<'a> {
    pub fn new(prelude: &'a str, can_write: impl Fn(&str) -> bool, seed: u64) -> Self {
        let writable = |sort: &&[&'static str]| -> Vec<_> {
            sort.iter().copied().filter(|value| can_write(value)).collect()
        };
        let files = prelude.contains("batch-io").then_some(&FILES);
        let sorts =
            SORTS.iter().chain(files).map(writable).filter(|sort| !sort.is_empty()).collect();
        Caller { prelude, sorts, seed, random: fastrand::Rng::with_seed(seed) }
    }

    pub fn calls(&mut self, name: &'static str, arity: Arity) -> Vec<Call> {
        const MOST_OPTIONAL: usize = 4;
        const CALLS_OF_EACH_COUNT: usize = 120;
        // A new built-in must not change the calls of the others.
        let mix = |seed: u64, byte: u8| seed.wrapping_mul(257).wrapping_add(byte.into());
        self.random.seed(name.bytes().fold(self.seed, mix));
        let mut calls = BTreeSet::new();
        calls.insert(Call { name, arguments: vec![] });
        calls.extend(
            self.sorts.concat().into_iter().map(|value| Call { name, arguments: vec![value] }),
        );

        let most = if arity.max == usize::MAX { arity.min.max(1) + 2 } else { arity.max };
        let mut accepted = vec![];
        for count in arity.min..=most.min(arity.min + MOST_OPTIONAL) {
            accepted = self.accepted(name, count, &accepted);
            for signature in accepted.iter().cycle().take(CALLS_OF_EACH_COUNT) {
                calls.insert(self.any_call(name, signature));
            }
            accepted.truncate(3);
            for signature in &accepted {
                for miss in self.near_misses(signature) {
                    calls.insert(self.any_call(name, &miss));
                    calls.insert(self.ordinary_call(name, &miss));
                }
            }
        }
        calls.into_iter().collect()
    }

    /// In a random order. They are looked for among those that lengthen one of `shorter`, if there
    /// are any of those.
    fn accepted(
        &mut self,
        name: &'static str,
        count: usize,
        shorter: &[Signature],
    ) -> Vec<Signature> {
        let mut candidates = match shorter {
            [_, ..] if count > 2 => self.lengthened(shorter),
            _ => self.of_any_sorts(count),
        };
        self.random.shuffle(&mut candidates);
        candidates.truncate(MOST_TRIED);

        // Either call may fail for a reason other than the sorts, such as a list that is too short.
        let mut texts = vec![];
        for signature in &candidates {
            texts.push(self.ordinary_call(name, signature).to_string());
            texts.push(self.any_call(name, signature).to_string());
        }
        let outcomes = outcomes(self.prelude, &texts);
        let tried = candidates.into_iter().zip(outcomes.chunks(2));
        tried
            .filter(|(_, pair)| pair.iter().any(Result::is_ok))
            .map(|(signature, _)| signature)
            .collect()
    }

    /// Long signatures are too many to list, so each length grows from a sample of the one before.
    fn of_any_sorts(&mut self, count: usize) -> Vec<Signature> {
        let mut signatures = vec![vec![]];
        for _ in 0..count {
            if signatures.len() > MOST_TRIED {
                signatures = self.random.choose_multiple(signatures, MOST_TRIED);
            }
            signatures = self.lengthened(&signatures);
        }
        signatures
    }

    fn lengthened(&self, signatures: &[Signature]) -> Vec<Signature> {
        let sorts = 0..self.sorts.len();
        signatures
            .iter()
            .flat_map(|start| sorts.clone().map(move |last| [start, &[last][..]].concat()))
            .collect()
    }

    fn near_misses(&self, signature: &Signature) -> Vec<Signature> {
        let mut misses = self.lengthened(std::slice::from_ref(signature));
        for position in 0..signature.len() {
            misses.push(signature[..position].to_vec());
            for sort in 0..self.sorts.len() {
                let mut miss = signature.clone();
                miss[position] = sort;
                misses.push(miss);
            }
        }
        misses
    }

    fn ordinary_call(&self, name: &'static str, signature: &Signature) -> Call {
        Call { name, arguments: signature.iter().map(|&sort| self.sorts[sort][0]).collect() }
    }

    fn any_call(&mut self, name: &'static str, signature: &Signature) -> Call {
        let any = |&sort: &usize| self.sorts[sort][self.random.usize(..self.sorts[sort].len())];
        Call { name, arguments: signature.iter().map(any).collect() }
    }
}
