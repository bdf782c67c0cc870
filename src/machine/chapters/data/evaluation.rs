//! `eval`, which makes code of data, and then is that code.
//!
//!     (+ 1 (eval '(* 2 3) user-initial-environment))
//!     (+ 1 (* 2 3))
//!
//! The rules only read the program. So the step first fails as one that needs input does, and says
//! what code it wants. Between two ticks the language adds that to the program, and the step is
//! taken again. A view cannot have its program grow, so it seals one that has been run ahead.

use std::rc::Rc;

use crate::machine::{Alarm, Call, FrameId, Machine, Move, Outcome, Program, Value, broken};
use crate::syntax::{Code, ConstantId, Datum, Diagnostic, Problem, TopLevelKind};

impl<Dialect> Call<'_, Dialect> {
    /// What the function of an `Action::Evaluate` gives, to have `text` evaluated. A language whose
    /// quotations give the very objects that they quote passes the code's `originals`.
    ///
    /// The result is a list: the index of the piece, and then the values of its quotations.
    pub fn evaluate(
        &mut self,
        text: String,
        top_level: (TopLevelKind, u32),
        originals: Option<&[Value]>,
    ) -> Outcome<Value> {
        let code = Code { text, top_level, generation: self.world.evaluation.generation };
        let Some(index) = self.piece_for(&code, originals) else {
            self.world.evaluation.wanted = Some(Rc::new(code));
            let message = "The code that eval is given has yet to be read";
            return Err(Diagnostic::new(Problem::NeedsInput, message).into());
        };
        let piece = &self.program.tree.evaluated.pieces[index];
        if let Err(error) = &piece.root {
            return Err(error.clone().into());
        }
        let mut result = vec![Value::Int(index as i64)];
        if let Some(originals) = originals {
            for (_, template) in &piece.quotations {
                result.push(self.heap.add_datum(template, originals)?);
            }
        }
        let state = &mut self.world.evaluation;
        state.generation = if piece.is_defining { index + 1 } else { state.generation };
        if !piece.quotations.is_empty() {
            state.first_unused = state.first_unused.max(index + 1);
        }
        Ok(self.heap.list(&result))
    }

    /// A procedure that a piece has made goes on reading the piece's constants. So a piece is used
    /// again only if its quotations would not change, and otherwise an unused one is needed.
    fn piece_for(&self, code: &Code, originals: Option<&[Value]>) -> Option<usize> {
        let evaluated = &self.program.tree.evaluated;
        let pieces = evaluated.index.get(code)?;
        let used = pieces.partition_point(|&it| it < self.world.evaluation.first_unused);
        let is_unchanged = |(constant, template): &(ConstantId, Datum)| match (template, originals)
        {
            (&Datum::Unquote(part), Some(originals)) => {
                constant.index() < self.heap.constants.len()
                    && self.heap.constant(*constant) == originals[part]
            }
            _ => false,
        };
        let latest = pieces[..used].last();
        let fitting =
            latest.filter(|&&it| evaluated.pieces[it].quotations.iter().all(is_unchanged));
        fitting.or(pieces.get(used)).copied()
    }
}

impl Machine {
    /// Goes down into the piece of code that `Call::evaluate` has chosen, in the global frame.
    #[cold]
    pub(super) fn enter_code(&mut self, program: &Program, chosen: Value) -> Outcome<Move> {
        let chosen = self.heap.items(chosen).unwrap_or_default();
        let [Value::Int(index), quoted @ ..] = &chosen[..] else {
            return Err(broken("eval has no code"));
        };
        let piece = &program.tree.evaluated.pieces[*index as usize];
        let root = piece.root.clone()?;
        self.link(program)?;
        for ((constant, _), &value) in piece.quotations.iter().zip(quoted) {
            self.heap.constants.set(constant.index(), value);
        }
        self.registers.env = FrameId::GLOBAL;
        Ok(Move::Down(root))
    }

    pub fn wants_code(&self) -> bool {
        self.registers.world.evaluation.wanted.is_some()
    }

    /// Whether the step that has just failed can be taken again once `read_code` has been called.
    pub(in crate::machine) fn will_read_code(&self) -> bool {
        self.wants_code() && (!self.program.tree.evaluated.is_sealed || self.is_on_trial())
    }

    /// Adds the code that the next step needs to the program, if it needs any.
    pub fn read_code(&mut self) {
        if self.halt().is_none()
            && let Some(code) = self.registers.world.evaluation.wanted.take()
        {
            let notation = self.program.notation;
            notation.add_code(Rc::make_mut(&mut self.program), &code, self.registers.form);
        }
    }

    /// The program, sealed, with all the code that this run evaluates in about `effort` more.
    pub fn with_code_ahead(mut self, effort: u64, alarm: Option<&Alarm>) -> Rc<Program> {
        Rc::make_mut(&mut self.program).tree.evaluated.is_sealed = false;
        self.retry_input();
        let deadline = self.effort().saturating_add(effort);
        while self.halt().is_none() && self.effort() < deadline {
            let effort = deadline - self.effort();
            match alarm {
                None => self.run(u64::MAX, effort, &mut ()),
                Some(alarm) if self.run_impatiently(u64::MAX, effort, &mut (), alarm).is_err() => {
                    break;
                }
                Some(_) => {}
            }
        }
        Rc::make_mut(&mut self.program).tree.evaluated.is_sealed = true;
        self.program
    }

    /// Takes a program that is this one with more code. The run must not have begun.
    pub fn adopt_program(&mut self, program: Rc<Program>) {
        self.program = program;
    }
}
