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
use crate::syntax::{Code, Diagnostic, Problem, TopLevelKind};

impl<Dialect> Call<'_, Dialect> {
    /// What the function of an `Action::Evaluate` gives, to have `text` evaluated.
    pub fn evaluate(&mut self, text: String, top_level: (TopLevelKind, u32)) -> Outcome<Value> {
        let (evaluated, state) = (&self.program.tree.evaluated, &mut self.world.evaluation);
        let code = Code { text, top_level, generation: state.generation };
        let Some(&index) = evaluated.index.get(&code) else {
            state.wanted = Some(Rc::new(code));
            let message = "The code that eval is given has yet to be read";
            return Err(Diagnostic::new(Problem::NeedsInput, message).into());
        };
        let piece = &evaluated.pieces[index];
        if let Err(error) = &piece.root {
            return Err(error.clone().into());
        }
        state.generation = if piece.is_defining { index + 1 } else { state.generation };
        Ok(Value::Int(index as i64))
    }
}

impl Machine {
    /// Goes down into the piece of code whose index is `piece`, in the global frame.
    #[cold]
    pub(super) fn enter_code(&mut self, program: &Program, piece: Value) -> Outcome<Move> {
        let piece = if let Value::Int(index) = piece { index as usize } else { usize::MAX };
        let root = program.tree.evaluated.pieces.get(piece).and_then(|it| it.root.as_ref().ok());
        let &root = root.ok_or_else(|| broken("eval has no code"))?;
        self.link(program)?;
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
