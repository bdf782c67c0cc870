//! stepex: a terminal debugger that shows how a program evaluates, one small step at a time.
//! `docs/architecture.md` is the map of these modules.
//!
//! The library serves only the command and its tests, and any part of it may change in any release.

#![doc(hidden)]

pub mod advice;
#[cfg(not(target_family = "wasm"))]
pub mod cli;
pub mod debugger;
pub mod diagram;
pub mod export;
pub mod files;
#[cfg(not(target_family = "wasm"))]
pub mod handout;
pub mod history;
pub mod lang;
pub mod link;
// A new kind of node, redex or value must fail to compile until every match handles it.
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
pub mod machine;
#[cfg(not(target_family = "wasm"))]
pub mod memory;
pub mod picture;
pub mod platform;
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
pub mod syntax;
pub mod tui;
pub mod view;
