//! What `#lang eopl` has besides its forms.

use super::error_message;
use crate::lang::scheme::builtins::Type::{Any, Lacking};
use crate::lang::scheme::builtins::higher_order::derived;
use crate::lang::scheme::builtins::{Entry, by_rules, entry, output, truth};
use crate::machine::{ANY, Effect};

pub(super) const ENTRIES: &[Entry] = &[
    entry("eopl:error", 1, ANY, |c| Err(c.announce(error_message(c)?))),
    entry("eopl:printf", 1, ANY, |c| output::put(c, &output::formatted(c, 0)?)),
    entry("always?", 1, 1, |_| truth(true)),
    entry("list-of", 1, ANY, |c| derived(c, "list-of"))
        .taking(&[Any, Lacking])
        .with(Effect::MakesObject),
    entry("maybe", 1, 1, |c| derived(c, "maybe")).with(Effect::MakesObject),
    entry("sllgen:make-rep-loop", 3, 3, |c| derived(c, "sllgen:make-rep-loop"))
        .with(Effect::MakesObject),
    by_rules("%reduce", 1, 1),
];
