//! The forms of the teachpacks and of courses' libraries.

use super::forms::Parser::{Declaration, Expression};
use super::require::string;
use super::{Expander, Form, Read, Use, form};
use crate::syntax::{Kind, text};

pub(super) const FORMS: &[Form] = &[
    // The tags of Systematic Program Design are for its graders, and what is in them is no code.
    form(
        "@assignment @cwl @problem @htdf @htdd @htdw @signature @template @template-origin \
         @dd-template-rules @Problem @HtDF @HtDD @HtDW",
        "anything",
        Declaration(|_, _| Ok(())),
    ),
    form("bitmap", "a file's name in quotes", Expression(bitmap)),
    form("big-bang", "a world, and clauses such as [to-draw FUNCTION]", Expression(big_bang)),
];

fn bitmap(this: &mut Expander, form: &Use) -> Read {
    let [path] = form.parts() else { return Err(this.malformed(form)) };
    if string(path).is_none() {
        let name = text::cut(this.tree.sources.text(path.span), 40);
        return this.lacking(path.span, &format!("the library's picture {name}"));
    }
    let parts = this.expressions(form.items())?;
    this.tree.add(Kind::Call, form.span, parts)
}

fn big_bang(this: &mut Expander, form: &Use) -> Read {
    let [world, clauses @ ..] = form.parts() else { return Err(this.malformed(form)) };
    let (mut kinds, mut nodes) = (vec![], vec![]);
    for clause in clauses {
        let (keyword, operands) = this.split(clause);
        let most = match keyword {
            "on-tick" => 3,
            "stop-when" => 2,
            "to-draw" | "on-draw" | "on-key" | "on-release" | "on-mouse" | "check-with"
            | "name" | "close-on-stop" => 1,
            "on-pad" | "on-receive" | "register" | "port" | "record?" | "state"
            | "display-mode" => {
                return this.lacking(clause.span, &format!("big-bang's {keyword}"));
            }
            _ => {
                return this.mistake(
                    clause.span,
                    "big-bang: expected a clause, such as [on-tick FUNCTION]",
                );
            }
        };
        let kind = if keyword == "on-draw" { "to-draw" } else { keyword };
        if kinds.contains(&kind) {
            return this
                .mistake(clause.span, format!("big-bang: there is more than one {kind} clause"));
        } else if !(1..=most).contains(&operands.len()) {
            let count = text::counted(operands.len(), "part");
            return this.mistake(clause.span, format!("big-bang: {keyword} cannot have {count}"));
        }
        kinds.push(kind);
        let operands = this.expressions(operands)?;
        nodes.push(this.call_of_builtin(&format!("%{keyword}"), clause.span, &operands)?);
    }
    let (true, [first, .., last] | [first @ last]) = (kinds.contains(&"to-draw"), clauses) else {
        return this.mistake(form.span, "big-bang: expected a to-draw clause");
    };
    let parts = [
        this.expression(world)?,
        this.call_of_builtin("%#clauses", first.span.to(last.span), &nodes)?,
    ];
    this.call_of_builtin("%big-bang", form.span, &parts)
}
