//! Finding the next redex. Nothing here is a step, and nothing here allocates in the heap.

use super::*;
use crate::syntax::{Address, ClauseForm, Kind, Node, NodeId, Role};

/// What follows a step. It is kept to two words, which pass in registers.
pub(super) enum Next {
    Eval(NodeId),
    /// Hand the value on top of the value stack to whatever waits for it.
    Deliver,
    Rest,
}

/// What follows a move on the way to the next redex.
enum Move {
    To(Next),
    /// Evaluate a node's operands from this one on.
    Operands(NodeId, u32),
}

impl Machine {
    #[inline(always)]
    pub(super) fn settle(&mut self, program: &Program, mut next: Next, probe: &mut impl Probe) {
        loop {
            let made = match next {
                Next::Eval(node) => self.enter(program, node, probe),
                Next::Deliver => self.deliver(program, probe),
                Next::Rest => return,
            };
            next = match made {
                Move::To(next) => next,
                Move::Operands(node, first) => self.operands(program, node, first, probe),
            };
        }
    }

    #[inline]
    pub(super) fn poise(&mut self, rule: Rule, node: NodeId, index: u32) -> Next {
        self.now.redex = Redex { rule, node, index };
        Next::Rest
    }

    #[inline]
    pub(super) fn wait(&mut self, wait: Wait, node: NodeId, index: u32) {
        self.stack.push(Waiting { wait, node, env: self.now.env, index });
    }

    #[inline(always)]
    fn enter(&mut self, program: &Program, id: NodeId, probe: &mut impl Probe) -> Move {
        probe.notice(Event::Reached(id), &self.heap);
        let node = &program.tree.nodes[id];
        if node.operands > 0 {
            return Move::Operands(id, 0);
        }
        Move::To(match &node.kind {
            Kind::Literal(constant) => {
                self.values.push(self.heap.constant(*constant));
                self.now.redex.node = id;
                Next::Deliver
            }
            Kind::Variable(reference) => {
                let (value, rule) = self.look_up(program, reference, false);
                self.values.push(value);
                self.now.redex.node = id;
                rule.map_or(Next::Deliver, |rule| self.poise(rule, id, 0))
            }
            Kind::Sequence { .. } | Kind::And | Kind::Or if node.children.len() < 2 => {
                self.poise(Rule::Unwrap, id, 0)
            }
            Kind::Cond if node.children.first().is_none_or(|&first| is_else(program, first)) => {
                self.poise(Rule::Unwrap, id, 0)
            }
            Kind::Sequence { .. } | Kind::And | Kind::Or => self.item(node, id, 0),
            Kind::Cond => self.clause(program, id, 0),
            Kind::ExpectError { .. } => {
                self.wait(Wait::Item, id, 0);
                Next::Eval(node.body())
            }
            _ => return Move::Operands(id, 0),
        })
    }

    /// Goes on with the child `index` of a sequence, `and` or `or`; the last is in tail position.
    pub(super) fn item(&mut self, node: &Node, id: NodeId, index: u32) -> Next {
        if index as usize + 1 < node.children.len() {
            self.wait(Wait::Item, id, index);
        }
        Next::Eval(node.children[index as usize])
    }

    /// Goes on with the clause `index` of a `cond`.
    pub(super) fn clause(&mut self, program: &Program, id: NodeId, index: u32) -> Next {
        let nodes = &program.tree.nodes;
        let Some(&clause) = nodes[id].children.get(index as usize) else {
            self.values.push(Value::Void);
            return Next::Deliver;
        };
        if !is_else(program, clause) {
            self.wait(Wait::Item, id, index);
        }
        Next::Eval(nodes[clause].children[0])
    }

    /// Evaluates the operands of a node from `first` on, up to the next redex.
    #[inline(always)]
    fn operands(
        &mut self,
        program: &Program,
        id: NodeId,
        first: u32,
        probe: &mut impl Probe,
    ) -> Next {
        let node = &program.tree.nodes[id];
        for index in first..node.operands {
            let child = node.children[index as usize];
            if program.passing == Passing::Name && self.is_passed_by_name(program, node, index) {
                self.values.push(Value::Thunk(child, self.now.env));
                continue;
            }
            let (value, rule) = match &program.tree.nodes[child].kind {
                Kind::Literal(constant) => (self.heap.constant(*constant), None),
                Kind::Variable(reference) => {
                    self.look_up(program, reference, index == 0 && matches!(node.kind, Kind::Call))
                }
                _ => {
                    if let Some(shortcut) = &program.shortcuts[child.index()]
                        && self.now.clock.ticks + shortcut.cost.ticks <= self.horizon
                        && probe.may_skip(child)
                        && let Some(value) = self.take_shortcut(program, shortcut)
                    {
                        self.now.clock.add(shortcut.cost);
                        self.values.push(value);
                        continue;
                    }
                    self.wait(Wait::Operand, id, index);
                    return Next::Eval(child);
                }
            };
            probe.notice(Event::Reached(child), &self.heap);
            self.values.push(value);
            match rule {
                None => {}
                // The same as resting at the lookup and taking it, only faster.
                Some(Rule::LookUp)
                    if self.now.clock.ticks < self.horizon && !probe.is_triggered() =>
                {
                    self.now.clock.tick(Rule::LookUp);
                }
                Some(rule) => {
                    self.wait(Wait::Operand, id, index);
                    return self.poise(rule, child, 0);
                }
            }
        }
        self.ready(program, node, id)
    }

    fn is_passed_by_name(&self, program: &Program, node: &Node, index: u32) -> bool {
        let child = node.children[index as usize];
        let is_value = match program.tree.nodes[child].kind {
            Kind::Literal(_) => true,
            Kind::Variable(reference) => matches!(reference.address, Address::Hidden(_)),
            // A rewrite rule's variables cannot be found from the frame of a use.
            _ => program.scoping == Scoping::Dynamic && program.is_library(child),
        };
        !is_value
            && match node.kind {
                Kind::Let { .. } | Kind::Loop(_) => true,
                Kind::Call if index > 0 => match self.values[self.values.len() - index as usize] {
                    Value::Closure(callee) => {
                        let scope = program.tree.scope_of(self.heap.closure(callee).lambda);
                        scope.is_some_and(|s| !s.has_rest || (index as usize) < s.parameters)
                    }
                    _ => false,
                },
                _ => false,
            }
    }

    /// Rests at a node whose operands are all evaluated.
    #[inline(always)]
    fn ready(&mut self, program: &Program, node: &Node, id: NodeId) -> Next {
        let rule = match node.kind {
            Kind::Call => return self.ready_to_call(program, id, node.operands),
            Kind::Operator(_) => Rule::Builtin,
            Kind::Lambda { .. } => Rule::MakeProcedure,
            Kind::Let { .. } => Rule::Bind,
            Kind::Loop(_) => Rule::StartLoop,
            Kind::Program { .. } => Rule::StartProgram,
            Kind::Sigma { .. } => self.first_rule_of_sum(),
            Kind::Define(_) | Kind::Record(_) => Rule::Define,
            Kind::Set(_) => Rule::Assign,
            Kind::Delay | Kind::Stream => Rule::Delay,
            Kind::Template(_) => Rule::FillTemplate,
            _ => Rule::Branch,
        };
        self.poise(rule, id, node.operands)
    }

    /// Rests at a call whose operator and operands are the top `count` values.
    #[inline(always)]
    pub(super) fn ready_to_call(&mut self, program: &Program, id: NodeId, count: u32) -> Next {
        let values = &self.values[self.values.len() - count as usize..];
        let rule = match values[0] {
            Value::Builtin(builtin) if program.builtin(builtin).only_constructs(&values[1..]) => {
                Rule::Construct
            }
            Value::Builtin(_) => Rule::Builtin,
            _ => Rule::Call,
        };
        self.poise(rule, id, count)
    }

    #[inline(always)]
    fn deliver(&mut self, program: &Program, probe: &mut impl Probe) -> Move {
        probe.notice(Event::Delivered { height: self.stack.len() }, &self.heap);
        let Some(&Waiting { wait, node: id, env, index }) = self.stack.last() else {
            return Move::To(self.finish_form(program, probe));
        };
        if wait.returns() {
            let source = self.site(self.now.redex.node, self.now.env);
            self.now.env = env;
            return Move::To(self.poise(Rule::Return, source, 0));
        }
        self.stack.pop();
        self.now.env = env;
        if wait == Wait::Operand {
            return Move::Operands(id, index + 1);
        }
        let node = &program.tree.nodes[id];
        Move::To(match (wait, &node.kind) {
            (Wait::Term, _) => self.poise(self.rule_after_term(), id, 0),
            (Wait::Trial, _) => {
                self.now.halt = Some(Halt::Finished);
                Next::Rest
            }
            (_, Kind::Sequence { .. }) => {
                if !program.tree.nodes[node.children[index as usize]].is_definition() {
                    return Move::To(self.poise(Rule::Discard, id, index));
                }
                self.values.pop();
                self.item(node, id, index + 1)
            }
            _ => self.poise(Rule::Branch, id, index),
        })
    }

    #[cold]
    fn finish_form(&mut self, program: &Program, probe: &mut impl Probe) -> Next {
        let form = program.tree.forms[self.now.form];
        let value = self.values.pop().unwrap_or(Value::Void);
        let mut line = String::new();
        if form.role == Role::Shown {
            self.now.answer = value;
            if value != Value::Void {
                let break_before = if self.now.world.is_at_line_start() { "" } else { "\n" };
                line = format!("{break_before}{}\n", self.inspector().write(value, MAX_PRINTED));
                self.now.world.print(&line);
            }
        }
        probe.notice(Event::Finished { line: &line }, &self.heap);
        self.now.form += 1;
        self.start_form(program)
    }

    #[cold]
    pub(super) fn start_form(&mut self, program: &Program) -> Next {
        self.now.defining = None;
        let Some(form) = program.tree.forms.get(self.now.form) else {
            self.now.env = self.now.outermost;
            self.now.halt = Some(Halt::Finished);
            return Next::Rest;
        };
        (self.now.env, self.now.outermost) = (FrameId::GLOBAL, FrameId::GLOBAL);
        if let Kind::Define(target) = program.tree.nodes[form.node].kind
            && let Address::Global(global) = target.address
        {
            // From here on the name stands for the new definition, so it cannot name the old one.
            self.now.defining = Some(global);
            self.disown(Location::Global(global));
        }
        Next::Eval(form.node)
    }
}

fn is_else(program: &Program, clause: NodeId) -> bool {
    matches!(program.tree.nodes[clause].kind, Kind::Clause(ClauseForm::Else))
}
