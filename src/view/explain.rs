//! The name of each step, and one sentence about it.

use super::frames::sought;
use super::read_back::{brief, brief_value};
use super::{Viewer, Wording};
use crate::machine::*;
use crate::syntax::text::listed;
use crate::syntax::*;

/// The rule's name, and the sentence without its full stop.
pub fn step(
    viewer: &Viewer,
    machine: &Machine,
    model: Model,
    redex: Redex,
    renamed: &[(VariableId, String)],
) -> (&'static str, String) {
    let tree = &machine.program().tree;
    Explainer { viewer, machine, tree, model, redex, renamed, node: &tree.nodes[redex.node] }
        .explain()
}

struct Explainer<'a> {
    viewer: &'a Viewer,
    machine: &'a Machine,
    tree: &'a Tree,
    model: Model,
    redex: Redex,
    node: &'a Node,
    /// The binders that the term shows under other names.
    renamed: &'a [(VariableId, String)],
}

/// The first few of `items`, in words.
fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 6;
    let others = items.len().saturating_sub(MOST);
    let others = (others > 0).then(|| format!("{others} more"));
    listed(&items.take(MOST).chain(others).collect::<Vec<_>>())
}

impl Explainer<'_> {
    fn explain(&self) -> (&'static str, String) {
        let is_subst = self.model == Model::Subst;
        match self.redex.rule {
            Rule::Start | Rule::LookUp | Rule::Unbound | Rule::Resume => ("look up", self.lookup()),
            Rule::Recall if !is_subst => ("look up", self.lookup()),
            Rule::Recall | Rule::Unalias => (
                "defined name",
                format!(
                    "Replace {} by its value, {}",
                    self.expression(self.redex.node),
                    self.top()
                ),
            ),
            Rule::Builtin | Rule::Construct => ("built-in", self.builtin()),
            Rule::FillTemplate => (
                "quasi-quote",
                format!("Fill the quasi-quotation with {}", self.all(self.operands())),
            ),
            Rule::MakeProcedure => ("make procedure", self.procedure()),
            Rule::Call => ("call", self.call()),
            Rule::Bind | Rule::StartLoop | Rule::StartProgram => self.binding(),
            Rule::Define => ("define", self.definition()),
            Rule::Assign => ("set!", self.assignment()),
            Rule::Return => ("return", self.leaving()),
            Rule::Branch => self.branch(),
            Rule::Discard => (
                "begin",
                format!("Drop {}, the value of a statement, and go on with the rest", self.top()),
            ),
            Rule::Unwrap => {
                ("simplify", "Nothing is left to choose between, so keep what remains".into())
            }
            Rule::Delay => (
                "delay",
                format!(
                    "Make a promise to evaluate {} later, in {}",
                    self.expression(self.node.body()),
                    self.here()
                ),
            ),
            Rule::FirstTerm
            | Rule::NextTerm
            | Rule::AddFirstTerm
            | Rule::AddTerm
            | Rule::FinishSum
            | Rule::EmptySum => self.sum(),
        }
    }

    fn show(&self, value: Value) -> String {
        brief_value(self.viewer, self.machine, self.model, value)
    }

    fn all(&self, values: &[Value]) -> String {
        some_of(values.iter().map(|&value| self.show(value)))
    }

    fn expression(&self, node: NodeId) -> String {
        brief(self.viewer, self.machine, self.model, |reading| {
            reading.closed(node, self.machine.env())
        })
    }

    fn top_values(&self, count: usize) -> &[Value] {
        &self.machine.values()[self.machine.values().len() - count..]
    }

    fn operands(&self) -> &[Value] {
        self.top_values(self.redex.index as usize)
    }

    fn top(&self) -> String {
        self.show(self.top_values(1)[0])
    }

    fn binder(&self, variable: VariableId) -> &str {
        let renamed = self.renamed.iter().find(|(other, _)| *other == variable);
        renamed.map_or(self.tree.symbol_of(variable).as_str(), |(_, name)| name)
    }

    fn here(&self) -> String {
        self.viewer.frame_name(self.machine, self.machine.env())
    }

    fn name(&self) -> &'static str {
        self.node.reference().map_or("", |reference| reference.name.symbol.as_str())
    }

    fn frame_of(&self, location: Location) -> FrameId {
        if let Location::Slot(frame, _) = location { frame } else { FrameId::GLOBAL }
    }

    fn lookup(&self) -> String {
        let (name, value) = (self.name(), self.top_values(1)[0]);
        let found =
            sought(self.machine).map_or(FrameId::GLOBAL, |location| self.frame_of(location));
        let mut frame = self.viewer.frame_name(self.machine, found);
        if let Some(alias) =
            sought(self.machine).and_then(|at| self.viewer.alias_of(self.machine, at))
        {
            frame += &format!(", where it is shown as {alias},");
        }
        let missed: Vec<_> = self
            .machine
            .chain(self.machine.env())
            .take_while(|&frame| frame != found)
            .take(5)
            .collect();
        let missed: Vec<_> =
            missed.into_iter().map(|frame| self.viewer.frame_name(self.machine, frame)).collect();
        let path = match &missed[..] {
            [] => String::new(),
            [first, _, _, _, _] => format!("it is not in {first} or the frames between, but "),
            _ => format!("it is not in {}, but ", missed.join(" or ")),
        };
        match value {
            Value::Unassigned if self.model == Model::Subst => {
                let why = if found == FrameId::GLOBAL {
                    "no definition so far gives it one"
                } else {
                    "its definition comes later"
                };
                format!("Look for the value of {}: {why}", self.expression(self.redex.node))
            }
            Value::Unassigned if found == FrameId::GLOBAL => {
                format!("Look up {name}: no frame binds it")
            }
            Value::Unassigned => {
                format!("Look up {name}: its definition in {frame} has not run yet")
            }
            Value::Thunk(node, written_in) => {
                let is_static = self.machine.program().scoping == Scoping::Static;
                let place = if is_static {
                    self.viewer.frame_name(self.machine, written_in)
                } else {
                    self.here()
                };
                let expression = brief(self.viewer, self.machine, Model::Env, |reading| {
                    reading.closed(node, written_in)
                });
                format!(
                    "Look up {name}: {path}{frame} binds it to the unevaluated {expression}, so evaluate that in {place}"
                )
            }
            Value::Builtin(id) if self.machine.program().builtin(id).name.as_str() == name => {
                format!("Look up {name}: it is built in")
            }
            Value::Closure(_) => {
                format!(
                    "Look up {name}: {path}{frame} binds it to {}",
                    self.viewer.word(self.machine, value, Wording::Described(60))
                )
            }
            _ => format!("Look up {name}: {path}{frame} binds it to {}", self.show(value)),
        }
    }

    fn builtin(&self) -> String {
        let (id, operands) = match (self.node.kind, self.operands()) {
            (Kind::Operator(id), operands) => (id, operands),
            (_, [Value::Builtin(id), operands @ ..]) => (*id, operands),
            _ => return String::new(),
        };
        let builtin = self.machine.program().builtin(id);
        let name = builtin.name.as_str().trim_start_matches('%');
        match (name, operands) {
            ("+", [_, _, ..]) => format!("Add {}", self.all(operands)),
            ("-", &[a, b]) => format!("Subtract {} from {}", self.show(b), self.show(a)),
            ("*", &[a, b]) => format!("Multiply {} by {}", self.show(a), self.show(b)),
            ("/" | "div", &[a, b]) => format!("Divide {} by {}", self.show(a), self.show(b)),
            ("%" | "" | "mod", &[a, b]) => {
                format!("Take the remainder of {} divided by {}", self.show(a), self.show(b))
            }
            (_, []) => format!("Apply {name} to no arguments"),
            _ if !builtin.rewrites.is_empty()
                && operands.iter().any(|value| value.is_procedure()) =>
            {
                format!("Unfold {name} once on {}", self.all(operands))
            }
            _ => format!("Apply {name} to {}", self.all(operands)),
        }
    }

    fn procedure(&self) -> String {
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
    fn bindings(&self, scope: &Scope, values: &[Value], parent: FrameId) -> String {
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
                scope.kind == ScopeKind::Let
                    && self.machine.store().heap.closure(id).owner == Owner::None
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

    fn call(&self) -> String {
        let (operator, arguments) = (self.operands()[0], &self.operands()[1..]);
        let Value::Closure(id) = operator else {
            return format!("Try to call {}, which is not a procedure", self.show(operator));
        };
        let closure = self.machine.store().heap.closure(id);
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
            Model::Env if let Some(name) = written.or(self.machine.store().procedure_name(id)) => {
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

    fn binding(&self) -> (&'static str, String) {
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

    fn definition(&self) -> String {
        let Kind::Record(record) = self.node.kind else {
            let value =
                self.viewer.word(self.machine, self.top_values(1)[0], Wording::Described(60));
            return format!(
                "Bind {} to {value} in the current frame, {}",
                self.name(),
                self.here()
            );
        };
        let names = self.tree.records[record]
            .procedures
            .iter()
            .map(|(each, _)| each.name.symbol.to_string());
        format!("Define {} in {}", some_of(names), self.here())
    }

    fn assignment(&self) -> String {
        let Some(location) = sought(self.machine)
            .filter(|&location| self.machine.load(location) != Value::Unassigned)
        else {
            return format!("Try to assign {}, which has no value yet", self.name());
        };
        let change = format!("from {} to {}", self.show(self.machine.load(location)), self.top());
        match (self.model, self.machine.owner_at(location)) {
            (Model::Env, _) => format!(
                "Change {} in {} {change}",
                self.name(),
                self.viewer.frame_name(self.machine, self.frame_of(location))
            ),
            (_, Owner::Local(variable, number)) => {
                format!(
                    "Change the definition of {} {change}",
                    self.viewer.names.subscripted(self.tree.symbol_of(variable), number)
                )
            }
            _ => format!("Change the definition of {} {change}", self.name()),
        }
    }

    fn leaving(&self) -> String {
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

    fn branch(&self) -> (&'static str, String) {
        let (value, shown) = (self.top_values(1)[0], self.top());
        let name = match self.node.kind {
            Kind::If(IfForm::If) => "if",
            Kind::If(IfForm::When) => "when",
            Kind::If(IfForm::Unless) => "unless",
            Kind::Cond => "cond",
            Kind::Case => "case",
            Kind::And => "and",
            Kind::Or => "or",
            _ => return ("check", format!("An error was expected, but the value is {shown}")),
        };
        let Some(is_true) = self
            .machine
            .program()
            .truth
            .of(value)
            .or((self.node.kind == Kind::Case).then_some(true))
        else {
            return (name, format!("Try to use {shown} as a condition"));
        };
        let test = match value {
            Value::Bool(_) => format!("The test is {shown}"),
            _ => format!("The test is {shown}, which counts as {is_true}"),
        };
        let outcome = match (self.node.kind, is_true) {
            (Kind::Case, _) => {
                let clause = self
                    .machine
                    .matching_clause(self.node, value)
                    .map(|clause| self.expression(clause));
                return (
                    name,
                    format!(
                        "The key is {shown}, so take {}",
                        clause.map_or("no clause".into(), |it| format!("the clause {it}"))
                    ),
                );
            }
            (Kind::If(IfForm::If), true) => "take the first branch",
            (Kind::If(IfForm::If), false) if self.node.children.len() > 2 => {
                "take the second branch"
            }
            (Kind::If(form), _) if is_true == (form != IfForm::Unless) => "evaluate the body",
            (Kind::If(_), _) => "there is nothing to do",
            (Kind::Cond, true) => "take this clause",
            (Kind::Cond, false) => "drop this clause",
            (kind, _) if is_true == (kind == Kind::And) => "go on with the rest",
            _ => "that decides it, and the rest is skipped",
        };
        (name, format!("{test}, so {outcome}"))
    }

    fn sum(&self) -> (&'static str, String) {
        let values = self.machine.values();
        let Some(scope) = self.tree.scope_of(self.redex.node) else { return ("", String::new()) };
        let index = self.binder(scope.variables[0]);
        let term = |which: &str, at: Value| match self.model {
            Model::Env => format!(
                "Start the {which} term: {}",
                self.bindings(scope, &[at], self.machine.env())
            ),
            Model::Subst => format!(
                "Split off the {which} term, replacing {index} by {} in the body",
                self.show(at)
            ),
        };
        match (self.redex.rule, self.top_values(2)) {
            (Rule::EmptySum, &[from, to]) => (
                "sigma",
                format!(
                    "No {index} lies from {} to {}, so the sum is 0",
                    self.show(from),
                    self.show(to)
                ),
            ),
            (Rule::FirstTerm, &[from, _]) => ("sigma", term("first", from)),
            (Rule::NextTerm, _) => ("sigma", term("next", Sum::ending(values).at)),
            (Rule::FinishSum, _) => {
                let sum = Sum::ending(values);
                (
                    "sum done",
                    format!(
                        "The last term, for {index} = {}, is in, so the sum is {}",
                        self.show(sum.to),
                        self.show(sum.total)
                    ),
                )
            }
            _ => {
                let total = self.show(Sum::ending(&values[..values.len() - 1]).total);
                ("add term", format!("Add the term {} to the sum so far, {total}", self.top()))
            }
        }
    }
}
