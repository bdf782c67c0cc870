//! The steps that make frames, and the application of built-ins.

use super::settle::Next;
use super::*;
use crate::syntax::{BuiltinId, Kind, Node, NodeId, ScopeId, ScopeKind};

impl Machine {
    /// Makes a frame whose first slots are the top `count` values, which it takes.
    #[inline(always)]
    pub(super) fn make_frame(
        &mut self,
        program: &Program,
        scope_id: ScopeId,
        parent: FrameId,
        count: usize,
        callee: Option<ClosureId>,
        probe: &mut impl Probe,
    ) -> FrameId {
        let scope = &program.tree.scopes[scope_id];
        let base = self.values.len() - count;
        let mut slots = self.heap.allocate(self.values[base..].iter().copied());
        if scope.variables.len() > count {
            slots.len +=
                self.heap.allocate((count..scope.variables.len()).map(|_| Value::Unassigned)).len;
        }
        self.values.truncate(base);
        let is_numbered = !scope.is_hidden() && scope.kind != ScopeKind::Program;
        self.now.frames_made += u64::from(is_numbered);
        let number = if is_numbered { self.now.frames_made } else { 0 };
        let site = self.site(self.now.redex.node, self.now.env);
        let frame = self.heap.add_frame(Frame { number, parent, scope: scope_id, slots, site });
        if !scope.is_hidden() {
            self.now.recent[number as usize % self.now.recent.len()] = frame;
            probe.notice(Event::Framed { scope: scope_id, number, callee }, &self.heap);
        }
        frame
    }

    /// Makes `frame` current. In tail position it takes over the return that is already waiting.
    #[inline]
    pub(super) fn enter_body(&mut self, frame: FrameId, mut wait: Wait, probe: &mut impl Probe) {
        let mut node = self.heap.frame(frame).site;
        match self.stack.last() {
            Some(&outer @ Waiting { wait: Wait::LetBody | Wait::CallBody, .. }) => {
                self.stack.pop();
                node = outer.node;
                if outer.wait == Wait::CallBody {
                    self.now.calls_waiting -= 1;
                    wait = Wait::CallBody;
                }
            }
            _ => probe.notice(Event::Entered { height: self.stack.len() }, &self.heap),
        }
        self.now.calls_waiting += usize::from(wait == Wait::CallBody);
        self.now.env = frame;
        self.wait(wait, node, 0);
    }

    /// Calls the procedure that is the first of the top `count` values.
    #[inline]
    pub(super) fn call(
        &mut self,
        program: &Program,
        count: u32,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let base = self.values.len() - count as usize;
        let Value::Closure(callee) = self.values[base] else {
            let operator = self.inspector().brief(self.values[base]);
            return Err(fault(format!("{operator} is not a procedure, so it cannot be called")));
        };
        let Closure { lambda, env, .. } = *self.heap.closure(callee);
        let lambda = &program.tree.nodes[lambda];
        let Some(scope_id) = lambda.scope else { return Ok(Next::Deliver) };
        let (scope, given) = (&program.tree.scopes[scope_id], count as usize - 1);
        if scope.has_rest && given + 1 >= scope.parameters {
            let rest = self.heap.list(&self.values[base + scope.parameters..]);
            self.values.truncate(base + scope.parameters);
            self.values.push(rest);
        } else if scope.has_rest || given != scope.parameters {
            let name = self
                .inspector()
                .procedure_name(callee)
                .map_or("The procedure", |name| name.as_str());
            let min = scope.parameters - usize::from(scope.has_rest);
            return Err(wrong_count(name, min, if scope.has_rest { ANY } else { min }, given));
        }
        let parent = match program.scoping {
            Scoping::Static => env,
            Scoping::Dynamic => self.visible(self.now.env),
        };
        let frame =
            self.make_frame(program, scope_id, parent, scope.parameters, Some(callee), probe);
        self.values.pop();
        self.enter_body(frame, Wait::CallBody, probe);
        Ok(Next::Eval(lambda.body()))
    }

    /// Makes the frame of a form that binds the top `count` values, and makes it current.
    pub(super) fn enter_scope(
        &mut self,
        program: &Program,
        node: &Node,
        count: usize,
        probe: &mut impl Probe,
    ) {
        if let Some(scope) = node.scope {
            let frame = self.make_frame(program, scope, self.now.env, count, None, probe);
            self.enter_body(frame, Wait::LetBody, probe);
        }
    }

    pub(super) fn bind(&mut self, program: &Program, node: &Node, probe: &mut impl Probe) -> Next {
        self.enter_scope(program, node, node.operands as usize, probe);
        (0..node.operands).for_each(|slot| self.adopt(Location::Slot(self.now.env, slot)));
        Next::Eval(node.body())
    }

    /// Binds a loop's name to its procedure, and rests at the first call.
    pub(super) fn start_loop(
        &mut self,
        program: &Program,
        node: &Node,
        probe: &mut impl Probe,
    ) -> Next {
        let base = self.values.len() - node.operands as usize;
        let arguments = self.values[base..].to_vec();
        self.values.truncate(base);
        self.enter_scope(program, node, 0, probe);
        let env = self.now.env;
        let procedure =
            self.heap.add_closure(Closure { lambda: node.body(), env, owner: Owner::None });
        self.store_at(Location::Slot(env, 0), procedure);
        self.adopt(Location::Slot(env, 0));
        self.values.push(procedure);
        self.values.extend(arguments);
        self.poise(Rule::Call, self.now.redex.node, node.operands + 1)
    }

    pub(super) fn start_program(
        &mut self,
        program: &Program,
        node: &Node,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Some(scope) = node.scope else { return Ok(Next::Eval(node.body())) };
        let count = program.tree.scopes[scope].parameters;
        let (expected, got) = (count - program.given.len(), program.arguments.len());
        if expected != got {
            return Err(fault(format!("Program expected {expected} arguments but got {got}")));
        }
        let data = program.arguments.iter().chain(program.given.iter().map(|(_, datum)| datum));
        let values: Outcome<Vec<_>> = data.map(|datum| self.heap.add_datum(datum, &[])).collect();
        self.values.extend(values?);
        self.now.env = self.make_frame(program, scope, FrameId::GLOBAL, count, None, probe);
        self.now.outermost = self.now.env;
        Ok(Next::Eval(node.body()))
    }

    /// Starts to evaluate the unevaluated argument that a variable holds.
    pub(super) fn resume_argument(
        &mut self,
        program: &Program,
        variable: NodeId,
        probe: &mut impl Probe,
    ) -> Next {
        let Some(Value::Thunk(expression, written_in)) = self.values.pop() else {
            return Next::Deliver;
        };
        if program.scoping == Scoping::Static {
            self.now.env = written_in;
        }
        // This grows the stack without making a frame, so the collector must hear of it.
        self.heap.spend(4 * size_of::<Waiting>());
        probe.notice(Event::Entered { height: self.stack.len() }, &self.heap);
        self.wait(Wait::Argument, variable, 0);
        Next::Eval(expression)
    }

    #[inline]
    pub(super) fn apply_builtin(
        &mut self,
        program: &Program,
        node: &Node,
        count: u32,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let count = count as usize;
        let base = self.values.len() - count;
        let (id, first) = match (&node.kind, self.values.get(base)) {
            (Kind::Operator(id), _) => (*id, base),
            (_, Some(Value::Builtin(id))) => (*id, base + 1),
            _ => return Ok(Next::Deliver),
        };
        let builtin = program.builtin(id);
        if let Some(value) = builtin
            .primitive
            .and_then(|primitive| primitive.apply(&self.heap, &self.values[first..]))
        {
            return Ok(self.produce(count, value, probe));
        }
        if let (Effect::MakesPair, &[car, cdr]) = (builtin.effect, &self.values[first..]) {
            let pair = self.heap.cons(car, cdr);
            return Ok(self.produce(count, pair, probe));
        }
        let given = self.values.len() - first;
        if !builtin.accepts(given) {
            let (min, max) = (builtin.min_arguments, builtin.max_arguments);
            return Err(wrong_count(builtin.name.as_str(), min, max, given));
        }
        if !builtin.rewrites.is_empty()
            && let Some(next) = self.rewrite(program, builtin, first, probe)?
        {
            return Ok(next);
        }
        let value = self.perform(program, builtin, first)?;
        if !self.output.is_empty() {
            self.now.world.print(&self.output);
            probe.notice(Event::Displayed(&self.output), &self.heap);
            self.output.clear();
        }
        Ok(match (&builtin.action, value) {
            (Action::Apply(_), _) => {
                let call = self.heap.items(value).unwrap_or_default();
                self.values.truncate(base);
                self.values.extend(call.iter().copied());
                self.ready_to_call(program, self.now.redex.node, call.len() as u32)
            }
            (Action::Force(_), Value::Promise(cell)) => self.force(count, cell, probe),
            _ => self.produce(count, value, probe),
        })
    }

    /// Runs a built-in on the values from `first` up.
    #[inline(always)]
    fn perform(&mut self, program: &Program, builtin: &Builtin, first: usize) -> Outcome<Value> {
        let mut call = Call {
            name: builtin.name,
            args: &self.values[first..],
            program,
            heap: &mut self.heap,
            world: &mut self.now.world,
            steps: self.now.clock.steps(Model::Env),
            output: &mut self.output,
            dialect: (),
        };
        call.perform(&builtin.action)
    }

    fn force(&mut self, count: usize, cell: u32, probe: &mut impl Probe) -> Next {
        let Value::Thunk(expression, env) = self.heap.cell(cell) else {
            return self.produce(count, self.heap.cell(cell), probe);
        };
        self.values.truncate(self.values.len() - count);
        self.values.push(Value::Promise(cell));
        self.heap.spend(4 * size_of::<Waiting>());
        probe.notice(Event::Entered { height: self.stack.len() }, &self.heap);
        let site = self.site(self.now.redex.node, self.now.env);
        self.now.env = env;
        self.wait(Wait::Promise, site, 0);
        Next::Eval(expression)
    }

    /// Continues with the first of a built-in's rewrite rules that fits the values from `first` up.
    fn rewrite(
        &mut self,
        program: &Program,
        builtin: &Builtin,
        first: usize,
        probe: &mut impl Probe,
    ) -> Outcome<Option<Next>> {
        let end = self.values.len();
        for rule in builtin.rewrites.iter() {
            let outcome = self.fill_slots(program, builtin, rule, first);
            if let Ok(true) = outcome {
                if !program.is_library(self.now.redex.node) {
                    probe.notice(Event::Entered { height: self.stack.len() }, &self.heap);
                }
                let (parent, count) = (self.visible(self.now.env), self.values.len() - end);
                self.now.env = self.make_frame(program, rule.scope, parent, count, None, probe);
                self.values.truncate(first - 1);
                return Ok(Some(Next::Eval(rule.body)));
            }
            self.values.truncate(end);
            outcome?;
        }
        Ok(None)
    }

    /// Pushes the values of a rule's slots, and says whether the rule fits.
    fn fill_slots(
        &mut self,
        program: &Program,
        builtin: &Builtin,
        rule: &Rewrite,
        first: usize,
    ) -> Outcome<bool> {
        let (end, fixed_end) = (self.values.len(), first + rule.arguments.len());
        if end < fixed_end || end > fixed_end && !rule.has_rest {
            return Ok(false);
        }
        for (pattern, index) in rule.arguments.iter().zip(first..) {
            if !self.fits(program, pattern, self.values[index])? {
                return Ok(false);
            }
        }
        if rule.has_rest {
            let rest = self.heap.list(&self.values[fixed_end..end]);
            self.values.push(rest);
        }
        for (helper, slots) in &rule.computed {
            let arguments: Vec<_> = slots.iter().map(|slot| self.values[end + slot]).collect();
            let helper = Builtin { name: builtin.name, ..program.builtin(*helper).clone() };
            let value = self.perform_on(program, &helper, &arguments)?;
            self.values.push(value);
        }
        Ok(true)
    }

    fn perform_on(
        &mut self,
        program: &Program,
        builtin: &Builtin,
        args: &[Value],
    ) -> Outcome<Value> {
        let first = self.values.len();
        self.values.extend(args.iter().copied());
        let outcome = self.perform(program, builtin, first);
        self.values.truncate(first);
        outcome
    }

    fn fits(&mut self, program: &Program, pattern: &Pattern, value: Value) -> Outcome<bool> {
        Ok(match (pattern, value) {
            (Pattern::Such(test), _) if !self.passes(program, *test, value)? => false,
            (Pattern::Any | Pattern::Such(_), _) => {
                self.values.push(value);
                true
            }
            (Pattern::Pair(car, cdr), Value::Pair(pair)) => {
                self.fits(program, car, self.heap.car(pair))?
                    && self.fits(program, cdr, self.heap.cdr(pair))?
            }
            (Pattern::Nil, Value::Nil) => true,
            _ => false,
        })
    }

    fn passes(&mut self, program: &Program, test: BuiltinId, value: Value) -> Outcome<bool> {
        Ok(self.perform_on(program, program.builtin(test), &[value])? != Value::Bool(false))
    }
}
