//! The meaning of a generated program: a big-step evaluator that shares no code with stepex.
//!
//! An environment maps names to locations, and the store maps locations to values or, by name, to
//! thunks. Evaluation is left to right. Each expression and each call costs one unit of fuel.
//!
//! Generated programs are closed and well typed, so running out of fuel is the only way for one to
//! have no value. Anything else is a fault of the generator, and panics.

use std::collections::BTreeSet;

use dashu_int::IBig;

use super::tree::{Binding, Builtin, Expr, LoopVariable, Name, Program, Statement};
use super::value::{Env, Location, Value, compute};

/// How arguments, and the expressions of a `let`, are passed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strategy {
    ByValue,
    ByName,
}

pub struct Verdict {
    /// As Scheme's `write` prints it.
    pub answer: String,
    /// The forms and built-ins that the run evaluated.
    pub forms: BTreeSet<&'static str>,
}

pub struct OutOfFuel;

pub fn judge(program: &Program, strategy: Strategy, fuel: u64) -> Result<Verdict, OutOfFuel> {
    let mut oracle = Oracle { strategy, fuel, store: vec![], forms: BTreeSet::new() };
    let mut env = Env::new();
    for Binding { name, value } in &program.definitions {
        let value = oracle.evaluate(value, &env)?;
        env = oracle.extend(&env, [(*name, Content::Value(value))]);
    }
    let answer = oracle.evaluate(&program.result, &env)?.written();
    Ok(Verdict { answer, forms: oracle.forms })
}

/// What a location holds.
#[derive(Clone)]
enum Content<'a> {
    Value(Value<'a>),
    Thunk(&'a Expr, Env),
    Undefined,
}

type Outcome<T> = Result<T, OutOfFuel>;

struct Oracle<'a> {
    strategy: Strategy,
    fuel: u64,
    store: Vec<Content<'a>>,
    forms: BTreeSet<&'static str>,
}

impl<'a> Oracle<'a> {
    fn evaluate(&mut self, expr: &'a Expr, env: &Env) -> Outcome<Value<'a>> {
        self.spend_fuel()?;
        self.forms.insert(expr.form());
        match expr {
            Expr::Number(number) => Ok(Value::from(*number)),
            Expr::Boolean(truth) => Ok(Value::Boolean(*truth)),
            Expr::Builtin(builtin) => Ok(Value::Builtin(*builtin)),
            Expr::Variable(name) => self.force(self.store[locate(name, env)].clone()),
            Expr::Lambda { parameters, body } => {
                Ok(Value::Closure { parameters: parameters.clone(), body, env: env.clone() })
            }
            Expr::Call { operator, operands } => {
                let procedure = self.evaluate(operator, env)?;
                let arguments = self.pass(operands, env)?;
                self.apply(&procedure, arguments)
            }
            Expr::Let { bindings, body } => {
                let inner = self.bind(bindings, env)?;
                self.evaluate(body, &inner)
            }
            Expr::LetStar { bindings, body } => {
                let mut inner = env.clone();
                for binding in bindings.chunks(1) {
                    inner = self.bind(binding, &inner)?;
                }
                self.evaluate(body, &inner)
            }
            Expr::Letrec { name, parameter, definition, body } => {
                let inner = self.bind_recursively(name, vec![parameter], definition, env);
                self.evaluate(body, &inner)
            }
            Expr::NamedLet { name, bindings, body } => {
                let arguments = self.pass(bindings.iter().map(|binding| &binding.value), env)?;
                let parameters = bindings.iter().map(|binding| binding.name).collect();
                let inner = self.bind_recursively(name, parameters, body, env);
                let procedure = self.force(self.store[locate(name, &inner)].clone())?;
                self.apply(&procedure, arguments)
            }
            Expr::Do { variables, until, result } => self.iterate(variables, until, result, env),
            Expr::Block { statements, result } => {
                let inner = self.execute(statements, env)?;
                self.evaluate(result, &inner)
            }
            Expr::Set { name, value } => self.assign(name, value, env),
            Expr::If(choice) | Expr::Cond(choice) => {
                let holds = self.evaluate(&choice.test, env)?.is_true();
                self.evaluate(if holds { &choice.consequent } else { &choice.alternative }, env)
            }
            Expr::CondArrow { test, receiver } => {
                let value = self.evaluate(test, env)?;
                assert!(value.is_true(), "a cond with no else must take its clause");
                let receiver = self.evaluate(receiver, env)?;
                self.apply_to_values(&receiver, vec![value])
            }
            Expr::Case { key, data, matched, otherwise } => {
                let key = self.evaluate(key, env)?.number();
                let matches = data.iter().any(|&datum| key == IBig::from(datum));
                self.evaluate(if matches { matched } else { otherwise }, env)
            }
            Expr::And(left, right) => {
                let first = self.evaluate(left, env)?;
                if first.is_true() { self.evaluate(right, env) } else { Ok(first) }
            }
            Expr::Or(left, right) => {
                let first = self.evaluate(left, env)?;
                if first.is_true() { Ok(first) } else { self.evaluate(right, env) }
            }
            Expr::Quote(numbers) => {
                Ok(Value::List(numbers.iter().copied().map(Value::from).collect()))
            }
            Expr::Quasiquote { literal, unquoted, spliced } => {
                let mut items = vec![Value::from(*literal), self.evaluate(unquoted, env)?];
                items.extend_from_slice(self.evaluate(spliced, env)?.items());
                Ok(Value::List(items))
            }
            Expr::Sigma { index, from, to, body } => {
                let from = self.evaluate(from, env)?.number();
                let to = self.evaluate(to, env)?.number();
                self.sum(index, from, to, body, env)
            }
        }
    }

    fn spend_fuel(&mut self) -> Outcome<()> {
        self.fuel = self.fuel.checked_sub(1).ok_or(OutOfFuel)?;
        Ok(())
    }

    /// With `force`, the whole difference between the two strategies.
    fn pass(
        &mut self,
        operands: impl IntoIterator<Item = &'a Expr>,
        env: &Env,
    ) -> Outcome<Vec<Content<'a>>> {
        let mut arguments = vec![];
        for operand in operands {
            arguments.push(match self.strategy {
                Strategy::ByValue => Content::Value(self.evaluate(operand, env)?),
                Strategy::ByName => Content::Thunk(operand, env.clone()),
            });
        }
        Ok(arguments)
    }

    fn force(&mut self, content: Content<'a>) -> Outcome<Value<'a>> {
        match content {
            Content::Value(value) => Ok(value),
            Content::Thunk(expr, env) => self.evaluate(expr, &env),
            Content::Undefined => panic!("a variable is used before its definition"),
        }
    }

    fn extend(&mut self, env: &Env, new: impl IntoIterator<Item = (Name, Content<'a>)>) -> Env {
        let mut extended = env.clone();
        for (name, content) in new {
            extended.push((name, self.store.len()));
            self.store.push(content);
        }
        extended
    }

    fn bind(&mut self, bindings: &'a [Binding], env: &Env) -> Outcome<Env> {
        let names = bindings.iter().map(|binding| binding.name);
        let contents = self.pass(bindings.iter().map(|binding| &binding.value), env)?;
        Ok(self.extend(env, names.zip(contents)))
    }

    fn bind_recursively(
        &mut self,
        name: Name,
        parameters: Vec<Name>,
        body: &'a Expr,
        env: &Env,
    ) -> Env {
        let inner = self.extend(env, [(name, Content::Undefined)]);
        let closure = Value::Closure { parameters, body, env: inner.clone() };
        self.store[locate(name, &inner)] = Content::Value(closure);
        inner
    }

    fn assign(&mut self, name: Name, value: &'a Expr, env: &Env) -> Outcome<Value<'a>> {
        let value = self.evaluate(value, env)?;
        self.store[locate(name, env)] = Content::Value(value);
        Ok(Value::Void)
    }

    /// A block's definitions are in scope in all of it, and get values under either strategy.
    fn execute(&mut self, statements: &'a [Statement], env: &Env) -> Outcome<Env> {
        let mut inner = env.clone();
        for statement in statements {
            if let Statement::Define(Binding { name, .. }) = statement {
                inner = self.extend(&inner, [(*name, Content::Undefined)]);
            }
        }
        for statement in statements {
            match statement {
                Statement::Define(Binding { name, value }) => {
                    self.forms.insert("define");
                    self.assign(name, value, &inner)?
                }
                Statement::Effect(effect) => self.evaluate(effect, &inner)?,
            };
        }
        Ok(inner)
    }

    fn iterate(
        &mut self,
        variables: &'a [LoopVariable],
        until: &'a Expr,
        result: &'a Expr,
        env: &Env,
    ) -> Outcome<Value<'a>> {
        let mut contents = self.pass(variables.iter().map(|variable| &variable.initial), env)?;
        loop {
            let names = variables.iter().map(|variable| variable.name);
            let inner = self.extend(env, names.zip(contents));
            if self.evaluate(until, &inner)?.is_true() {
                return self.evaluate(result, &inner);
            }
            contents = self.pass(variables.iter().map(|variable| &variable.step), &inner)?;
        }
    }

    fn sum(
        &mut self,
        index: Name,
        from: IBig,
        to: IBig,
        body: &'a Expr,
        env: &Env,
    ) -> Outcome<Value<'a>> {
        let mut total = IBig::ZERO;
        let mut at = from;
        while at <= to {
            let inner = self.extend(env, [(index, Content::Value(Value::Number(at.clone())))]);
            total += self.evaluate(body, &inner)?.number();
            at += 1;
        }
        Ok(Value::Number(total))
    }

    fn apply(&mut self, procedure: &Value<'a>, arguments: Vec<Content<'a>>) -> Outcome<Value<'a>> {
        self.spend_fuel()?;
        match procedure {
            Value::Closure { parameters, body, env } => {
                assert_eq!(parameters.len(), arguments.len());
                let inner = self.extend(env, parameters.iter().copied().zip(arguments));
                self.evaluate(body, &inner)
            }
            Value::Builtin(builtin) => {
                let mut values = vec![];
                for argument in arguments {
                    values.push(self.force(argument)?);
                }
                self.apply_builtin(*builtin, &values)
            }
            _ => panic!("expected a procedure"),
        }
    }

    fn apply_to_values(
        &mut self,
        procedure: &Value<'a>,
        values: Vec<Value<'a>>,
    ) -> Outcome<Value<'a>> {
        self.apply(procedure, values.into_iter().map(Content::Value).collect())
    }

    fn apply_builtin(&mut self, builtin: Builtin, values: &[Value<'a>]) -> Outcome<Value<'a>> {
        match (builtin, values) {
            (Builtin::Apply, [procedure, list]) => {
                self.apply_to_values(procedure, list.items().to_vec())
            }
            (Builtin::Map, [procedure, list]) => {
                let mut results = vec![];
                for item in list.items() {
                    results.push(self.apply_to_values(procedure, vec![item.clone()])?);
                }
                Ok(Value::List(results))
            }
            (Builtin::Filter, [predicate, list]) => {
                let mut kept = vec![];
                for item in list.items() {
                    if self.apply_to_values(predicate, vec![item.clone()])?.is_true() {
                        kept.push(item.clone());
                    }
                }
                Ok(Value::List(kept))
            }
            (Builtin::Foldr, [procedure, initial, list]) => {
                let mut result = initial.clone();
                for item in list.items().iter().rev() {
                    result = self.apply_to_values(procedure, vec![item.clone(), result])?;
                }
                Ok(result)
            }
            // The generated comparison has no effects, so any stable sort will do.
            (Builtin::Sort, [list, less]) => {
                let mut sorted = list.items().to_vec();
                for end in 1..sorted.len() {
                    for at in (1..=end).rev() {
                        let neighbours = vec![sorted[at].clone(), sorted[at - 1].clone()];
                        if self.apply_to_values(less, neighbours)?.is_true() {
                            sorted.swap(at, at - 1);
                        }
                    }
                }
                Ok(Value::List(sorted))
            }
            _ => Ok(compute(builtin, values)),
        }
    }
}

fn locate(name: Name, env: &Env) -> Location {
    let (_, location) = env.iter().rfind(|(bound, _)| *bound == name).expect("a closed program");
    *location
}
