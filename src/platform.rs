//! What differs with the platform that stepex is built for, or is fixed by its process.

pub const IS_IN_BROWSER: bool = cfg!(target_family = "wasm");

/// Readers and printers recurse over the syntax tree, whose depth is limited to fit in this stack.
pub const STACK_BYTES: usize = 256 << 20;

/// The exit status of a bug in stepex, which is also that of a Rust program that panics.
pub const INTERNAL_ERROR: u8 = 101;
