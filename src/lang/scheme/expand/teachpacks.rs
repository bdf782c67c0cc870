//! The forms of the teachpacks and of courses' libraries.

use super::forms::Parser::{Declaration, Expression};
use super::require::string;
use super::{Expander, Form, Read, Use, form};
use crate::syntax::Kind;

pub(super) const FORMS: &[Form] = &[
    // The tags of Systematic Program Design are for its graders, and what is in them is no code.
    form(
        "@assignment @cwl @problem @htdf @htdd @htdw @signature @template @template-origin \
         @dd-template-rules @Problem @HtDF @HtDD @HtDW",
        "anything",
        Declaration(|_, _| Ok(())),
    ),
    form("bitmap", "a file's name in quotes", Expression(bitmap)),
];

fn bitmap(this: &mut Expander, form: &Use) -> Read {
    let [path] = form.parts() else { return Err(this.malformed(form)) };
    if string(path).is_none() {
        return this.lacking(path.span, "a picture from one of Racket's libraries");
    }
    let parts = this.expressions(form.items())?;
    this.tree.add(Kind::Call, form.span, parts)
}
