//! The steps themselves. A step that fails leaves its operands where they were.

use super::settle::Next;
use super::*;
use crate::syntax::{BuiltinId, ClauseForm, IfForm, Kind, Node, NodeId};

impl Machine {
    #[inline]
    pub(super) fn contract(&mut self, program: &Program, probe: &mut impl Probe) -> Outcome<Next> {
        let Redex { rule, node: id, index } = self.now.redex;
        if rule == Rule::Start {
            self.link(program)?;
            return Ok(self.start_form(program));
        }
        let node = &program.tree.nodes[id];
        Ok(match rule {
            Rule::Start | Rule::LookUp | Rule::Recall | Rule::Unalias => {
                self.produce(1, self.top(), probe)
            }
            Rule::Unbound => {
                return Err(node.reference().map_or_else(|| fault(""), |r| self.no_value(r)));
            }
            Rule::Resume => self.resume_argument(program, id, probe),
            Rule::Builtin | Rule::Construct => self.apply_builtin(program, node, index, probe)?,
            Rule::Call => self.call(program, index, probe)?,
            Rule::Bind => self.bind(program, node, probe),
            Rule::StartLoop => self.start_loop(program, node, probe),
            Rule::StartProgram => self.start_program(program, node, probe)?,
            Rule::Return => self.leave_frame(probe),
            Rule::MakeProcedure => {
                let closure = Closure { lambda: id, env: self.now.env, owner: Owner::None };
                let procedure = self.heap.add_closure(closure);
                self.produce(0, procedure, probe)
            }
            Rule::Define => self.make_definition(program, node, probe),
            Rule::Assign => {
                node.reference().map_or(Ok(()), |target| self.assign(target, probe))?;
                self.produce(1, Value::Void, probe)
            }
            Rule::Branch => self.branch(program, node, id, index, probe)?,
            Rule::Discard => {
                self.values.pop();
                self.item(node, id, index + 1)
            }
            Rule::Unwrap => match (node.kind, node.children.first()) {
                (Kind::Cond, _) => self.clause(program, id, 0),
                (_, Some(&only)) => Next::Eval(only),
                (Kind::Sequence { .. }, None) => self.produce(0, Value::Void, probe),
                (kind, None) => self.produce(0, Value::Bool(kind == Kind::And), probe),
            },
            Rule::Delay => self.delay(node, probe),
            Rule::FillTemplate => {
                let operands = &self.values[self.values.len() - index as usize..];
                let value = match node.kind {
                    Kind::Template(id) => {
                        self.heap.add_datum(&program.tree.constants[id], operands)?
                    }
                    _ => Value::Void,
                };
                self.produce(index as usize, value, probe)
            }
            Rule::FirstTerm | Rule::NextTerm => self.start_term(program, node, probe),
            Rule::AddFirstTerm | Rule::AddTerm => self.add_term(probe)?,
            Rule::FinishSum => self.finish_sum(probe),
            Rule::EmptySum => self.produce(2, Value::Int(0), probe),
        })
    }

    /// Replaces the top `count` values by `value`.
    #[inline(always)]
    pub(super) fn produce(&mut self, count: usize, value: Value, probe: &mut impl Probe) -> Next {
        let index = self.values.len() - count;
        self.values.truncate(index);
        self.values.push(value);
        probe.notice(Event::Produced { index, value }, &self.heap);
        Next::Deliver
    }

    fn make_definition(&mut self, program: &Program, node: &Node, probe: &mut impl Probe) -> Next {
        if let Kind::Define(target) = &node.kind {
            self.define(target, self.top(), probe);
            self.values.pop();
        } else if let Kind::Record(record) = node.kind {
            let builtins = (program.record_builtins[record.index()].0..).map(BuiltinId);
            for ((name, _), builtin) in program.tree.records[record].procedures.iter().zip(builtins)
            {
                self.define(name, Value::Builtin(builtin), probe);
            }
        }
        self.values.push(Value::Void);
        Next::Deliver
    }

    #[inline]
    fn leave_frame(&mut self, probe: &mut impl Probe) -> Next {
        let Some(waiting) = self.stack.pop() else { return Next::Deliver };
        let value = self.top();
        self.now.calls_waiting -= usize::from(waiting.wait == Wait::CallBody);
        self.now.redex.node = waiting.node;
        if waiting.wait != Wait::Promise {
            return self.produce(1, value, probe);
        }
        // A promise that its own expression has forced keeps that first value.
        let Value::Promise(cell) = self.values[self.values.len() - 2] else { return Next::Deliver };
        if matches!(self.heap.cell(cell), Value::Thunk(..)) {
            self.heap.set_cell(cell, value);
        }
        self.produce(2, self.heap.cell(cell), probe)
    }

    fn delay(&mut self, node: &Node, probe: &mut impl Probe) -> Next {
        let promise =
            Value::Promise(self.heap.allocate([Value::Thunk(node.body(), self.now.env)]).start);
        if node.kind == Kind::Delay {
            return self.produce(0, promise, probe);
        }
        let stream = self.heap.cons(self.top(), promise);
        self.produce(1, stream, probe)
    }

    #[inline]
    fn branch(
        &mut self,
        program: &Program,
        node: &Node,
        id: NodeId,
        index: u32,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let value = self.top();
        let is_no_test =
            || matches!(node.kind, Kind::Case | Kind::ExpectError { .. }).then_some(true);
        let Some(is_true) = program.truth.of(value).or_else(is_no_test) else {
            let value = self.inspector().brief(value);
            let allowed = program.truth.expected;
            return Err(fault(format!("A condition must be {allowed}, not {value}")));
        };
        let chosen = match node.kind {
            Kind::If(form) => {
                node.children.get(if is_true == (form != IfForm::Unless) { 1 } else { 2 })
            }
            Kind::And | Kind::Or if is_true == (node.kind == Kind::And) => {
                self.values.pop();
                return Ok(self.item(node, id, index + 1));
            }
            Kind::And | Kind::Or if program.truth.short_circuit == ShortCircuit::GivesBoolean => {
                return Ok(self.produce(1, Value::Bool(is_true), probe));
            }
            Kind::Cond if !is_true => {
                if let Some(message) = program.truth.no_clause_error
                    && index as usize + 1 == node.children.len()
                {
                    return Err(fault(message));
                }
                self.values.pop();
                return Ok(self.clause(program, id, index + 1));
            }
            Kind::Cond => {
                let clause = &program.tree.nodes[node.children[index as usize]];
                match (clause.scope, clause.children.get(1)) {
                    (Some(scope), _) => {
                        self.now.env =
                            self.make_frame(program, scope, self.now.env, 1, None, probe);
                        return Ok(Next::Eval(clause.body()));
                    }
                    (_, None) => return Ok(self.produce(1, value, probe)),
                    (_, body) => body,
                }
            }
            Kind::Case => {
                let clause = self.matching_clause(node, value);
                clause.and_then(|clause| program.tree.nodes[clause].children.last())
            }
            Kind::ExpectError { keyword } => {
                let value = self.inspector().brief(value);
                return Err(fault(format!("{keyword} failed: expected an error but got {value}")));
            }
            _ => return Ok(self.produce(1, value, probe)),
        };
        Ok(match chosen {
            Some(&branch) => {
                self.values.pop();
                Next::Eval(branch)
            }
            None => self.produce(1, Value::Void, probe),
        })
    }

    /// The clause of a `case` that `key` selects.
    pub fn matching_clause(&self, case: &Node, key: Value) -> Option<NodeId> {
        let nodes = &self.program.tree.nodes;
        case.children[1..].iter().copied().find(|&clause| {
            match (nodes[clause].kind, nodes[nodes[clause].children[0]].kind) {
                (Kind::Clause(ClauseForm::Data), Kind::Literal(data)) => {
                    let data = self.heap.items(self.heap.constant(data)).unwrap_or_default();
                    data.into_iter()
                        .any(|datum| self.program.notation.is_case_of(self.inspector(), datum, key))
                }
                _ => true,
            }
        })
    }
}
