//! `sllgen`, the parser generator of *Essentials of Programming Languages*.
//!
//! As in Racket, a scanner and a table are made from their specifications while the program is
//! expanded, so a grammar that is not LL(1) stops it before it runs. Each use of a form such as
//! `(sllgen:make-string-parser words grammar)` then becomes a built-in of its own:
//!
//!     (scan&parse "-(x, 1)")
//!     (diff-exp (var-exp 'x) (const-exp 1))
//!
//! | File | Its job |
//! |---|---|
//! | `scanner.rs` | A lexical specification, and text → tokens |
//! | `grammar.rs` | The productions, and the datatypes that they stand for |
//! | `table.rs` | Productions → the LL(1) table |
//! | `parser.rs` | Tokens → a tree |
//! | `procedures.rs` | The built-ins, which make that tree of the program's own constructors |

pub mod grammar;
mod parser;
pub mod procedures;
pub mod scanner;
pub mod table;

use crate::syntax::{Span, Symbol};

/// A mistake in a specification.
pub struct Mistake {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

type Checked<T> = Result<T, Mistake>;

fn mistake<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Mistake { span, message: message.into(), help: None })
}

/// The count from which one module's generated names, such as `literal-string12`, are numbered.
/// Programs see those names in tokens and errors, so they are made in Racket's order.
#[derive(Clone, Default)]
pub struct Numbering(u32);

impl Numbering {
    pub fn next(&mut self, stem: &str) -> Symbol {
        self.0 += 1;
        Symbol::new(&format!("{stem}{}", self.0))
    }
}
