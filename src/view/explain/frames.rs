//! Sentences about making procedures and frames, and leaving them.

use super::{Explainer, some_of};
use crate::lang::decimal;
use crate::machine::{
    ActivationKind, Arguments, Arrangement, ClosureId, FrameId, Model, NewFrame, Operands, Owner,
    Scoping, Value,
};
use crate::syntax::{Address, Datum, NodeId, Number, Scope, ScopeId, Symbol, VariableId, text};
use crate::view::impossible;
use crate::view::wording;
use crate::view::wording::source_of;

impl Explainer<'_> {
    pub(super) fn procedure(&self, scope: ScopeId, remembers: Option<FrameId>) -> String {
        let parameters = wording::parameters(self.viewer.loaded.tree(), scope);
        match remembers {
            Some(frame) => {
                let frame = self.frame_name(frame);
                format!(
                    "Make a procedure of ({parameters}) that remembers the current frame, {frame}"
                )
            }
            None => format!(
                "Make a procedure of ({parameters}); under dynamic scope it remembers no frame"
            ),
        }
    }

    /// A closure as one would say it aloud: "the procedure of (n) that remembers E1".
    pub(super) fn procedure_in_words(&self, value: Value) -> Option<String> {
        const LONGEST: usize = 40;
        let Value::Closure(id) = value else { return None };
        let closure = self.machine.heap().closure(id);
        let parameters = wording::parameters(self.tree, closure.scope);
        let procedure = format!("the procedure of ({})", text::cut(&parameters, LONGEST));
        Some(match self.machine.program().scoping {
            Scoping::Static => {
                format!("{procedure} that remembers {}", self.frame_name(closure.env))
            }
            Scoping::Dynamic => procedure,
        })
    }

    /// A closure that has no name, in words. With environments, its term is too much to read aloud.
    fn nameless_procedure(&self, value: Value) -> Option<String> {
        let is_nameless =
            matches!(value, Value::Closure(id) if self.machine.heap().closure(id).owner.is_none());
        self.procedure_in_words(value).filter(|_| is_nameless && self.model == Model::Env)
    }

    /// A value as the term shows it, but for a closure that has no name.
    pub(super) fn spoken(&self, value: Value) -> String {
        self.nameless_procedure(value).unwrap_or_else(|| self.show(value))
    }

    pub(super) fn call(&self, callee: ClosureId, arguments: Operands, frame: NewFrame) -> String {
        if self.tree.scopes[frame.scope].is_curried {
            return self.call_by_patterns(callee, frame);
        }
        let Ok(Arrangement { values, .. }) =
            Arguments::of(self.machine.values(arguments)).arranged(self.tree, frame.scope)
        else {
            return impossible("a call was made with arguments that do not fit");
        };
        format!("Call {}: {}", self.callee_name(callee), self.bindings(&values, frame))
    }

    pub(super) fn default(
        &self,
        callee: ClosureId,
        parameter: VariableId,
        default: NodeId,
        frame: Option<NewFrame>,
    ) -> String {
        const LONGEST: usize = 40;
        let place = match (frame, self.model) {
            (Some(NewFrame { number, parent, .. }), Model::Env) => {
                let parent = self.frame_name(parent);
                format!(", to be evaluated in a new frame E{number} under {parent}")
            }
            _ => String::new(),
        };
        format!(
            "The call gives {} no {}, so add its default, {}{place}",
            self.callee_name(callee),
            self.tree.symbol_of(parameter),
            text::one_line(source_of(self.machine, default), LONGEST)
        )
    }

    /// The procedure that is being called, as the term shows it.
    pub(super) fn callee_name(&self, callee: ClosureId) -> String {
        let name = match self.model {
            Model::Subst => {
                let has_name = self.machine.heap().closure(callee).owner.is_some();
                has_name.then(|| self.show(Value::Closure(callee)))
            }
            Model::Env => {
                let own_name = self.machine.inspector().procedure_name(callee);
                self.written_operator(callee).or(own_name).map(|name| name.to_string())
            }
        };
        name.unwrap_or_else(|| "the procedure".into())
    }

    /// The call's operator, if it is a variable that holds `callee`. After `apply`, it does not.
    fn written_operator(&self, callee: ClosureId) -> Option<Symbol> {
        let operator = self.tree.operator_variable(self.machine.control()?.node)?;
        let location = self.machine.locate(operator.address, self.machine.env())?;
        let is_visible = !matches!(operator.address, Address::Hidden(_));
        (is_visible && self.machine.load(location) == Value::Closure(callee))
            .then_some(operator.name.symbol)
    }

    /// The keyword of the form that makes this frame.
    pub(super) fn keyword(&self, frame: NewFrame) -> &'static str {
        self.tree.scopes[frame.scope].label.as_str()
    }

    pub(super) fn binding(&self, values: Operands, frame: NewFrame) -> String {
        capitalized(self.bindings(self.machine.values(values), frame))
    }

    pub(super) fn start_of_loop(&self, frame: NewFrame) -> String {
        if self.model == Model::Subst {
            return capitalized(self.bindings(&[], frame));
        }
        let name = self.tree.symbol_of(self.tree.scopes[frame.scope].variables[0]);
        let (number, parent) = (frame.number, self.frame_name(frame.parent));
        format!("Make frame E{number} under {parent}, binding {name} to the loop's procedure")
    }

    /// The words for binding `values` in a new frame or, under substitution, for replacing names.
    pub(super) fn bindings(&self, values: &[Value], frame: NewFrame) -> String {
        let scope = &self.tree.scopes[frame.scope];
        self.bindings_of(&|index| self.argument(scope, values, index), frame)
    }

    /// Like `bindings`, but `value` gives the words for each parameter's value.
    pub(super) fn bindings_of(&self, value: &dyn Fn(usize) -> String, frame: NewFrame) -> String {
        match self.model {
            Model::Env => self.new_frame(value, frame),
            Model::Subst => self.substitution(value, frame),
        }
    }

    /// The words for the value that parameter `index` is bound to.
    fn argument(&self, scope: &Scope, values: &[Value], index: usize) -> String {
        if index < scope.fixed_parameters() {
            self.spoken(values[index])
        } else {
            format!("the list of {}", self.show_all(&values[index..]))
        }
    }

    fn new_frame(&self, value: &dyn Fn(usize) -> String, frame: NewFrame) -> String {
        let NewFrame { number, scope, parent } = frame;
        let scope = &self.tree.scopes[scope];
        let parent = self.frame_name(parent);
        if scope.parameters == 0 {
            return format!("make the empty frame E{number} under {parent}");
        }
        let binding = |index: usize| {
            let name = self.tree.symbol_of(scope.variables[index]);
            format!("{name} to {}", value(index))
        };
        let bindings = some_of((0..scope.parameters).map(binding));
        format!("make frame E{number} under {parent}, binding {bindings}")
    }

    fn substitution(&self, value: &dyn Fn(usize) -> String, frame: NewFrame) -> String {
        let scope = &self.tree.scopes[frame.scope];
        let is_lifted = |&index: &usize| {
            let variable = scope.variables[index];
            // A procedure that takes a variable's name needs a definition under that name.
            let as_owner = Owner::Local { variable, frame_number: frame.number };
            self.tree.variables[variable].is_lifted() || self.report.named.contains(&as_owner)
        };
        let (lifted, replaced): (Vec<_>, Vec<_>) = (0..scope.variables.len()).partition(is_lifted);
        let replacement =
            |index| format!("{} by {}", self.binder(scope.variables[index]), value(index));
        let lifting = |index| {
            let variable = scope.variables[index];
            let fresh = self.viewer.names.subscripted(self.tree, variable, frame.number);
            format!("{} as {fresh}", self.binder(variable))
        };

        let mut clauses = vec![];
        if !replaced.is_empty() {
            let replacements = some_of(replaced.into_iter().map(replacement));
            clauses.push(format!("replace {replacements} in the body"));
        }
        if !lifted.is_empty() {
            let liftings = some_of(lifted.into_iter().map(lifting));
            clauses.push(format!("lift {liftings} to the top level"));
        }
        if clauses.is_empty() { "go on with the body".into() } else { clauses.join(", and ") }
    }

    pub(super) fn start_of_program(&self, frame: NewFrame) -> String {
        let scope = &self.tree.scopes[frame.scope];
        if scope.parameters == 0 {
            return "Start the program, which has no parameters".into();
        }
        let pairs = |link: &str| {
            let inputs = scope.variables.iter().zip(self.machine.program().inputs());
            let pair = |(&variable, datum)| {
                format!("{} {link} {}", self.tree.symbol_of(variable), input(datum))
            };
            some_of(inputs.map(pair).collect::<Vec<_>>().into_iter())
        };
        let outermost = self.viewer.loaded.language.traits().outermost_frame;
        match self.model {
            Model::Env => format!("Start the program: frame {outermost} binds {}", pairs("to")),
            Model::Subst => format!("Start the program: replace {} in the body", pairs("by")),
        }
    }

    pub(super) fn leaving(
        &self,
        kind: ActivationKind,
        value: Value,
        out_of: FrameId,
        to: FrameId,
    ) -> String {
        let (procedure, value) = (self.nameless_procedure(value), self.show(value));
        let (out_of, to) = (self.frame_name(out_of), self.frame_name(to));
        match kind {
            ActivationKind::Call | ActivationKind::Let => match procedure {
                Some(procedure) => format!("Return from {out_of} to {to}, with {procedure}"),
                None => format!("Return {value} out of {out_of}, back to {to}"),
            },
            ActivationKind::Argument => {
                format!("Return {value}, the expression's value this time, to {to}")
            }
            ActivationKind::Promise => {
                format!("Store {value} in the promise, and return it to {to}")
            }
        }
    }
}

/// The text of a program's argument, which is not yet a value. Such programs take only integers.
fn input(datum: &Datum) -> String {
    const LONGEST: usize = 60;
    let Datum::Number(Number::Integer(n)) = datum else {
        return impossible("an argument is no integer");
    };
    text::cut(&decimal(n, LONGEST), LONGEST).into()
}

pub(super) fn capitalized(mut sentence: String) -> String {
    if let Some(first) = sentence.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    sentence
}
