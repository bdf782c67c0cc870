//! The built-in that a use of `sllgen:make-string-parser`, or of one of its kin, stands for.

use std::rc::Rc;

use super::parser::{Piece, Tokens};
use super::scanner::Scanner;
use super::table::{END, Table};
use crate::machine::{Action, Arity, Builtin, Call, Generation, Outcome, Value, fault};
use crate::syntax::{
    BuiltinId, ConstantId, Datum, Diagnostic, GlobalId, RecordOperation, Singleton, Symbol,
};

/// A scanner or a parser that the expander has made, and that linking turns into a built-in.
pub struct Generated {
    /// The literal that is to hold the built-in.
    pub constant: ConstantId,
    /// The text of the form, by which terms write the built-in.
    pub text: Symbol,
    pub scanner: Scanner,
    /// `None` for a scanner alone.
    pub parser: Option<Parser>,
}

pub struct Parser {
    pub table: Table,
    /// The variable of each of the table's constructors.
    pub constructors: Vec<GlobalId>,
    /// Whether the parser takes its next phrase from the input, and not from a string.
    pub reads_input: bool,
}

/// The built-ins that build a tree in steps, if its constructors are the program's procedures.
#[derive(Clone, Copy)]
pub struct Helpers {
    pub reduce: BuiltinId,
    pub list: BuiltinId,
}

pub fn builtin(generated: Rc<Generated>, helpers: Helpers) -> Builtin {
    let shown_as = generated.text;
    let (name, action): (_, fn(_) -> _) = match generated.parser {
        Some(_) => ("sllgen-parser", Action::Apply),
        None => ("sllgen-scanner", Action::Native),
    };
    let action = action(Rc::new(move |c: &mut Call| {
        c.name = Symbol::new(name);
        match &generated.parser {
            Some(parser) => parser.apply(c, &generated.scanner, helpers),
            None => scan(c, &generated.scanner),
        }
    }));
    Builtin { shown_as, ..Builtin::new(name, Arity::exactly(1), action) }
}

fn tokens_of_string<'a>(call: &'a Call, scanner: &'a Scanner) -> Outcome<Tokens<'a>> {
    let Value::Text(id) = call.args[0] else { return Err(call.wrong_at(0, "a string")) };
    let text = call.heap.text(id);
    Ok(Tokens {
        call,
        scanner,
        text,
        is_whole: true,
        first_line: 1,
        taken: 0,
        next: None,
        scanned: 0,
    })
}

/// The list of a string's tokens. Each is a list of its class, its data and its line.
fn scan(c: &mut Call, scanner: &Scanner) -> Outcome<Value> {
    let (mut tokens, mut found, mut line) = (tokens_of_string(c, scanner)?, vec![], 1);
    while let token = tokens.peek()?
        && token.class.as_str() != END
    {
        line += tokens.text[tokens.taken..token.end].iter().filter(|&&c| c == '\n').count();
        found.push(Datum::List(
            vec![Datum::Symbol(token.class), token.data, Datum::integer(line)],
            None,
        ));
        tokens.take();
    }
    c.heap.reserve(found.len(), 8 * size_of::<Value>())?;
    c.heap.add_datum(&Datum::List(found, None), &[])
}

impl Parser {
    /// Gives the tree, or else the call that builds it.
    fn apply(&self, c: &mut Call, scanner: &Scanner, helpers: Helpers) -> Outcome<Value> {
        if self.reads_input {
            let (pieces, length) = self.parse_input(c, scanner)?;
            let tree = self.build(c, &pieces, helpers)?;
            c.world.read(length);
            return Ok(tree);
        }
        let mut tokens = tokens_of_string(c, scanner)?;
        let pieces = tokens.parse(&self.table)?;
        tokens.require_end()?;
        self.build(c, &pieces, helpers)
    }

    /// The next phrase of the input, and how many characters it takes.
    fn parse_input(&self, call: &Call, scanner: &Scanner) -> Outcome<(Vec<Piece>, usize)> {
        if call.args[0] != Value::Singleton(Singleton::InputPort) {
            return Err(Diagnostic::unsupported("a stream parser outside a read loop").into());
        }
        let (log, taken) = (call.program.input.log(), call.world.chars_read);
        let (text, is_whole) = (&log.text[..], log.is_closed);
        let mut tokens =
            Tokens { call, scanner, text, is_whole, first_line: 0, taken, next: None, scanned: 0 };
        Ok((tokens.parse(&self.table)?, tokens.taken - taken))
    }

    /// Makes the tree at once if all its constructors are those of datatypes whose tests take no
    /// step. Otherwise it gives a call of `%reduce` on a plan: a list of a procedure and more plans.
    fn build(&self, c: &mut Call, pieces: &[Piece], helpers: Helpers) -> Outcome<Value> {
        let constructor = |c: &Call, index: usize| c.heap.global(self.constructors[index]);
        let is_at_once = pieces.iter().all(|piece| match piece {
            Piece::Variant(index, fields) => {
                plain(c, constructor(c, *index), fields.len()).is_some()
            }
            Piece::Leaf(_) | Piece::List(_) => true,
        });
        c.heap.reserve(pieces.len(), 4 * size_of::<Value>())?;
        let mut values: Vec<Value> = vec![];
        for piece in pieces {
            let (operator, parts) = match piece {
                Piece::Leaf(datum) => {
                    values.push(c.heap.add_datum(datum, &[])?);
                    continue;
                }
                Piece::List(items) => (Value::builtin(helpers.list), items),
                Piece::Variant(index, _) if constructor(c, *index) == Value::Unassigned => {
                    let name = self.table.constructors[*index].symbol;
                    return Err(fault(format!(
                        "the grammar's constructor {name} has no definition yet"
                    )));
                }
                Piece::Variant(index, fields) => (constructor(c, *index), fields),
            };
            let parts = Vec::from_iter(parts.iter().map(|&index| values[index]));
            values.push(match piece {
                _ if !is_at_once => c.heap.list(&[&[operator], &parts[..]].concat()),
                Piece::Variant(..) => construct(c, operator, &parts)?,
                Piece::Leaf(_) | Piece::List(_) => c.heap.list(&parts),
            });
        }
        let root = values[values.len() - 1];
        Ok(if is_at_once { root } else { c.heap.list(&[Value::builtin(helpers.reduce), root]) })
    }
}

/// The built-in that `constructor` is, if it makes a record of `count` fields in one go.
fn plain<'a>(c: &Call<'a>, constructor: Value, count: usize) -> Option<&'a Builtin> {
    let Value::Builtin(id, Generation::ONLY) = constructor else { return None };
    let builtin = c.program.builtin(id);
    let Action::Record(shape, RecordOperation::Make(fields)) = &builtin.action else { return None };
    let fills_all = fields.iter().copied().eq(0..count) && usize::from(shape.size) == count;
    (fills_all && builtin.rewrites.is_empty()).then_some(builtin)
}

fn construct(c: &mut Call, constructor: Value, fields: &[Value]) -> Outcome<Value> {
    let Some(Builtin { action: Action::Record(shape, _), guard, .. }) =
        plain(c, constructor, fields.len())
    else {
        return Err(crate::machine::broken("a constructor takes steps after all"));
    };
    if let Some(guard) = guard {
        let mut call = c.in_dialect(());
        call.args = fields;
        guard(&mut call)?;
    }
    Ok(Value::Record(*shape, c.heap.allocate(fields.iter().copied()).start))
}
