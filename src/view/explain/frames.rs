//! Sentences about making procedures and frames, and leaving them.

use super::*;

impl Explainer<'_> {
    pub(super) fn procedure(&self) -> String {
        let parameters = self.viewer.parameters(self.redex.node);
        match self.machine.program().scoping {
            Scoping::Static => format!(
                "Make a procedure of ({parameters}) that remembers the current frame, {}",
                self.here()
            ),
            Scoping::Dynamic => format!(
                "Make a procedure of ({parameters}); under dynamic scope it remembers no frame"
            ),
        }
    }

    /// What binding `values` to the variables of `scope` comes to in this model.
    pub(super) fn bindings(&self, scope: &Scope, values: &[Value], parent: FrameId) -> String {
        let variables =
            scope.variables[..scope.parameters].iter().map(|&id| &self.tree.variables[id]);
        let value = |index: usize| match values.get(index..) {
            Some(rest) if scope.has_rest && index + 1 == scope.parameters => {
                format!("the list of {}", self.all(rest))
            }
            Some([value, ..]) => self.show(*value),
            _ => String::new(),
        };
        let number = self.machine.frames_made() + 1;
        if self.model == Model::Env {
            let pairs =
                some_of(variables.enumerate().map(|(index, variable)| {
                    format!("{} to {}", variable.name.symbol, value(index))
                }));
            let parent = self.viewer.frame_name(self.machine, parent);
            return match scope.parameters {
                0 => format!("make the empty frame E{number} under {parent}"),
                _ => format!("make frame E{number} under {parent}, binding {pairs}"),
            };
        }
        let is_unnamed = |index: usize| match values.get(index) {
            Some(&Value::Closure(id)) => {
                scope.kind == ScopeKind::Let && self.machine.heap().closure(id).owner == Owner::None
            }
            _ => false,
        };
        let (mut replaced, mut lifted) = (vec![], vec![]);
        for (index, &id) in scope.variables.iter().enumerate().take(12) {
            let (variable, name) = (&self.tree.variables[id], self.binder(id));
            match variable.is_lifted() || is_unnamed(index) {
                true => lifted.push(format!(
                    "{name} as {}",
                    self.viewer.names.subscripted(variable.name.symbol, number)
                )),
                false => replaced.push(format!("{name} by {}", value(index))),
            }
        }
        let replace = format!("replace {} in the body", some_of(replaced.iter().cloned()));
        let lift = format!("lift {} to the top level", some_of(lifted.iter().cloned()));
        match (replaced.is_empty(), lifted.is_empty()) {
            (true, true) => "go on with the body".into(),
            (false, true) => replace,
            (true, false) => lift,
            (false, false) => format!("{replace}, and {lift}"),
        }
    }

    pub(super) fn call(&self) -> String {
        let (operator, arguments) = (self.operands()[0], &self.operands()[1..]);
        let Value::Closure(id) = operator else {
            return format!("Try to call {}, which is not a procedure", self.show(operator));
        };
        let closure = self.machine.heap().closure(id);
        let written = match self.node.children.first().map(|&child| self.tree.nodes[child].kind) {
            Some(Kind::Variable(Reference { name, address, .. }))
                if self.node.kind == Kind::Call =>
            {
                let is_held =
                    self.machine.load(self.machine.locate(address, self.machine.env())) == operator;
                (is_held && !matches!(address, Address::Hidden(_))).then_some(name.symbol)
            }
            _ => None,
        };
        let name = match self.model {
            Model::Subst if closure.owner != Owner::None => self.show(operator),
            Model::Env
                if let Some(name) = written.or(self.machine.inspector().procedure_name(id)) =>
            {
                name.to_string()
            }
            _ => "the procedure".into(),
        };
        let parent = if self.machine.program().scoping == Scoping::Static {
            closure.env
        } else {
            self.machine.env()
        };
        let fits = |scope: &&Scope| {
            arguments.len() == scope.parameters
                || scope.has_rest && arguments.len() + 1 >= scope.parameters
        };
        match self.tree.scope_of(closure.lambda).filter(fits) {
            Some(scope) => format!("Call {name}: {}", self.bindings(scope, arguments, parent)),
            None => format!("Try to call {name} on {}", text::counted(arguments.len(), "argument")),
        }
    }

    pub(super) fn binding(&self) -> (&'static str, String) {
        let Some(scope) = self.tree.scope_of(self.redex.node) else { return ("", String::new()) };
        let label = scope.label.as_str();
        match self.redex.rule {
            Rule::StartProgram => ("program", self.start_of_program(scope)),
            Rule::StartLoop if self.model == Model::Env => {
                let (name, number) =
                    (self.tree.symbol_of(scope.variables[0]), self.machine.frames_made() + 1);
                (
                    label,
                    format!(
                        "Make frame E{number} under {}, binding {name} to the loop's procedure",
                        self.here()
                    ),
                )
            }
            _ => {
                let values = if self.redex.rule == Rule::Bind { self.operands() } else { &[] };
                let sentence = self.bindings(scope, values, self.machine.env());
                (label, sentence[..1].to_uppercase() + &sentence[1..])
            }
        }
    }

    fn start_of_program(&self, scope: &Scope) -> String {
        let program = self.machine.program();
        if scope.parameters != program.arguments.len() + program.given.len() {
            return format!(
                "The program needs {}, and has {}",
                text::counted(scope.parameters - program.given.len(), "argument"),
                program.arguments.len()
            );
        }
        let link = if self.model == Model::Env { "to" } else { "by" };
        let data = program.arguments.iter().chain(program.given.iter().map(|(_, datum)| datum));
        let pairs = scope.variables.iter().zip(data).map(|(&variable, datum)| {
            let value = if let Datum::Number(Number::Integer(n)) = datum {
                crate::lang::decimal(n, 60)
            } else {
                String::new()
            };
            format!("{} {link} {}", self.tree.symbol_of(variable), text::cut(&value, 60))
        });
        let pairs = some_of(pairs.collect::<Vec<_>>().into_iter());
        match self.model {
            _ if scope.parameters == 0 => "Start the program, which has no parameters".into(),
            Model::Env => format!("Start the program: frame E0 binds {pairs}"),
            Model::Subst => format!("Start the program: replace {pairs} in the body"),
        }
    }

    pub(super) fn leaving(&self) -> String {
        let below = self
            .machine
            .stack()
            .iter()
            .rev()
            .nth(1)
            .map_or(self.machine.outermost(), |waiting| waiting.env);
        let (value, back) = (self.top(), self.viewer.frame_name(self.machine, below));
        match self.machine.stack().last().map(|waiting| waiting.wait) {
            Some(Wait::Promise) => format!("Store {value} in the promise, and return it to {back}"),
            Some(Wait::Argument) => {
                format!("Return {value}, the argument's value this time, to {back}")
            }
            _ => format!("Return {value} out of {}, back to {back}", self.here()),
        }
    }
}
