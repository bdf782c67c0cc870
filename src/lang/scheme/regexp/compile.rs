//! A pattern → the instructions of a backtracking matcher.
//!
//!     a*b        0: Choose(1, 3)   1: One(a)   2: Jump(0)   3: One(b)   4: Succeed

use std::rc::Rc;

use super::pattern::{Class, Edge, Pattern, Test};
use crate::syntax::Diagnostic;

/// A count such as `{9}` copies its operand, so nested counts multiply.
const MOST_INSTRUCTIONS: usize = 200_000;

/// Each number is an index of an instruction, unless its name says otherwise.
pub enum Instruction {
    One(Rc<Class>),
    Edge(Edge),
    /// Goes on at the first, and at the second if that fails.
    Choose(usize, usize),
    Jump(usize),
    Open {
        group: usize,
    },
    Close {
        group: usize,
    },
    Again {
        group: usize,
        folds_case: bool,
    },
    /// Goes on at `then` or `otherwise`. Any part to be tried starts at the next instruction.
    If {
        test: Trial,
        then: usize,
        otherwise: usize,
    },
    Succeed,
    Fail,
}

#[derive(Clone, Copy)]
pub enum Trial {
    HasMatched {
        group: usize,
    },
    Ahead,
    /// Like `Ahead`, but the match goes on from the end of the part.
    Committed,
    Behind {
        least: usize,
        most: usize,
    },
}

pub fn compile(pattern: &Pattern) -> Result<Vec<Instruction>, Diagnostic> {
    let mut code = Code(vec![Instruction::Open { group: 0 }]);
    code.add(pattern)?;
    code.0.extend([Instruction::Close { group: 0 }, Instruction::Succeed]);
    Ok(code.0)
}

struct Code(Vec<Instruction>);

impl Code {
    /// Keeps a place for an instruction whose targets are not yet known.
    fn gap(&mut self) -> usize {
        self.0.push(Instruction::Fail);
        self.0.len() - 1
    }

    fn add(&mut self, pattern: &Pattern) -> Result<(), Diagnostic> {
        if self.0.len() > MOST_INSTRUCTIONS {
            return Err(Diagnostic::unsupported("a regular expression with over 200,000 parts"));
        }
        match pattern {
            Pattern::One(class) => self.0.push(Instruction::One(class.clone())),
            Pattern::Edge(edge) => self.0.push(Instruction::Edge(*edge)),
            &Pattern::Again { group, folds_case, .. } => {
                self.0.push(Instruction::Again { group, folds_case });
            }
            Pattern::Row(parts) => parts.iter().try_for_each(|part| self.add(part))?,
            Pattern::Either(branches) => self.either(branches)?,
            Pattern::Repeated { part, least, most, is_greedy } => {
                self.repeated(part, *least, *most, *is_greedy)?;
            }
            Pattern::Group(group, part) => {
                self.0.push(Instruction::Open { group: *group });
                self.add(part)?;
                self.0.push(Instruction::Close { group: *group });
            }
            Pattern::Committed(part) => {
                self.branching(Trial::Committed, part, &[Pattern::empty(), Pattern::never()])?;
            }
            Pattern::If(Test::HasMatched(group), branches) => {
                self.branching(Trial::HasMatched { group: *group }, &Pattern::empty(), branches)?;
            }
            Pattern::If(Test::Ahead(part), branches) => {
                self.branching(Trial::Ahead, part, branches)?
            }
            Pattern::If(Test::Behind(part), branches) => {
                let (least, most) = part.lengths();
                self.branching(
                    Trial::Behind { least, most: most.unwrap_or(usize::MAX) },
                    part,
                    branches,
                )?;
            }
        }
        Ok(())
    }

    fn either(&mut self, branches: &[Pattern]) -> Result<(), Diagnostic> {
        let Some((last, others)) = branches.split_last() else {
            self.0.push(Instruction::Fail);
            return Ok(());
        };
        let mut ends = vec![];
        for branch in others {
            let choice = self.gap();
            self.add(branch)?;
            ends.push(self.gap());
            self.0[choice] = Instruction::Choose(choice + 1, self.0.len());
        }
        self.add(last)?;
        let after = self.0.len();
        ends.into_iter().for_each(|end| self.0[end] = Instruction::Jump(after));
        Ok(())
    }

    fn repeated(
        &mut self,
        part: &Pattern,
        least: usize,
        most: Option<usize>,
        is_greedy: bool,
    ) -> Result<(), Diagnostic> {
        if most.is_some_and(|most| most < least) {
            return self.either(&[]);
        }
        (0..least).try_for_each(|_| self.add(part))?;
        let mut choices = vec![];
        for _ in least..most.unwrap_or(least + 1) {
            choices.push(self.gap());
            self.add(part)?;
        }
        self.0.extend(most.is_none().then(|| Instruction::Jump(choices[0])));
        for choice in choices {
            let (more, after) = (choice + 1, self.0.len());
            self.0[choice] = if is_greedy {
                Instruction::Choose(more, after)
            } else {
                Instruction::Choose(after, more)
            };
        }
        Ok(())
    }

    fn branching(
        &mut self,
        test: Trial,
        part: &Pattern,
        [first, second]: &[Pattern; 2],
    ) -> Result<(), Diagnostic> {
        let start = self.gap();
        self.add(part)?;
        self.0.push(Instruction::Succeed);
        let then = self.0.len();
        self.add(first)?;
        let end = self.gap();
        self.0[start] = Instruction::If { test, then, otherwise: self.0.len() };
        self.add(second)?;
        self.0[end] = Instruction::Jump(self.0.len());
        Ok(())
    }
}
