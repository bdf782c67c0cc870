//! Seeded random programs. They are well typed and reuse a few names, so that most finish, and
//! shadowing and captures abound.

use fastrand::Rng;

use super::{limited, loader, run};
use crate::lang::Loader;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Number,
    /// From a number to a number.
    Function,
    List,
    /// From a function to a function.
    Transformer,
}

use Type::*;

struct Generator {
    rng: Rng,
    names: &'static [&'static str],
    scope: Vec<(&'static str, Type)>,
}

/// `count` programs in the language of `extension` that finish in a few hundred steps.
pub fn programs(extension: &'static str, count: usize) -> impl Iterator<Item = Loader> {
    let finishing = (0..).map(move |seed| loader(extension, &program(extension, seed)));
    finishing.filter(|loader| !run(&limited(loader.clone(), 600)).contains("error: ")).take(count)
}

/// A closed program.
pub fn program(extension: &str, seed: u64) -> String {
    let names: &[&str] = match extension {
        "scm" => {
            &["x", "y", "f", "x", "y", "f", "x_1", "list", "+", "if", "cons", "lambda", "begin"]
        }
        _ => &["x", "y", "f", "x_1"],
    };
    let mut generator = Generator { rng: Rng::with_seed(seed), names, scope: vec![] };
    match extension {
        "scm" => generator.scheme_program(),
        "sml" => generator.ml_program(),
        "eopl" => generator.infix(Number, 4, false),
        _ => generator.bindex(4),
    }
}

impl Generator {
    fn name(&mut self) -> &'static str {
        self.names[self.rng.usize(..self.names.len())]
    }

    fn two_names(&mut self) -> (&'static str, &'static str) {
        std::iter::repeat_with(|| (self.name(), self.name())).find(|(a, b)| a != b).unwrap()
    }

    fn any_type(&mut self) -> Type {
        [Number, Number, Function, Function, List, Transformer][self.rng.usize(..6)]
    }

    fn variable(&mut self, wanted: Type) -> Option<&'static str> {
        let is_visible = |&&(name, _): &&(&str, Type)| {
            self.scope.iter().rfind(|(other, _)| *other == name).unwrap().1 == wanted
        };
        let names: Vec<_> = self.scope.iter().filter(is_visible).map(|&(name, _)| name).collect();
        self.rng.choice(names)
    }

    fn within(
        &mut self,
        bindings: &[(&'static str, Type)],
        make: impl FnOnce(&mut Self) -> String,
    ) -> String {
        self.scope.extend(bindings);
        let text = make(self);
        self.scope.truncate(self.scope.len() - bindings.len());
        text
    }

    fn is_free(&self, name: &str) -> bool {
        self.scope.iter().all(|(bound, _)| *bound != name)
    }

    fn bindex(&mut self, depth: u32) -> String {
        let name = self.name();
        let body = |g: &mut Self| g.within(&[(name, Number)], |g| g.bindex(depth - 1));
        match if depth == 0 { 0 } else { self.rng.u8(..6) } {
            0 => self.variable(Number).map_or(self.rng.i8(-2..6).to_string(), String::from),
            1 | 2 => format!("(bind {name} {} {})", self.bindex(depth - 1), body(self)),
            3 => format!(
                "(sigma {name} {} (% {} 4) {})",
                self.rng.u8(..2),
                self.bindex(depth - 1),
                body(self)
            ),
            _ => format!(
                "({} {} {})",
                ["+", "-", "*"][self.rng.usize(..3)],
                self.bindex(depth - 1),
                self.bindex(depth - 1)
            ),
        }
    }

    fn ml_program(&mut self) -> String {
        let mut text = String::new();
        for _ in 0..self.rng.u8(..5) {
            let (name, kind) = (self.name(), [Number, Function][self.rng.usize(..2)]);
            text += &format!("val {name} = {};\n", self.infix(kind, 2, true));
            self.scope.push((name, kind));
        }
        text + &self.infix(Number, 4, true)
    }

    /// An expression of ML, or else of EoPL.
    fn infix(&mut self, wanted: Type, depth: u32, is_ml: bool) -> String {
        let ((name, other), next) = (self.two_names(), depth.saturating_sub(1));
        let kind = [Number, Function][self.rng.usize(..2)];
        let under = |g: &mut Self, bindings: &[(&'static str, Type)], wanted| {
            g.within(bindings, |g| g.infix(wanted, next, is_ml))
        };
        let pick = |ml: String, eopl: String| if is_ml { format!("({ml})") } else { eopl };
        match (if depth == 0 { 0 } else { self.rng.u8(..9) }, wanted) {
            (0 | 1, _) if let Some(name) = self.variable(wanted) => name.into(),
            (0, Number) => self.rng.u8(..6).to_string(),
            (2 | 3, _) => {
                let (value, body) = (under(self, &[], kind), under(self, &[(name, kind)], wanted));
                pick(
                    format!("let val {name} = {value} in {body} end"),
                    format!("let {name} = {value} in {body}"),
                )
            }
            (4, _) => {
                let (test, yes, no) =
                    (under(self, &[], Number), under(self, &[], wanted), under(self, &[], wanted));
                pick(
                    format!("if {test} < 3 andalso not false then {yes} else {no}"),
                    format!("if {test} then {yes} else {no}"),
                )
            }
            (5, _) => {
                let (base, body) = (
                    under(self, &[(name, List), (other, Number)], Number),
                    under(self, &[(name, Function)], wanted),
                );
                pick(
                    format!(
                        "let fun {name} {other} = if {other} <= 0 then {base} else {name} ({other} - 2) in {body} end"
                    ),
                    format!(
                        "letrec {name}({other}) = if {other} then ({name} 0) else {base} in {body}"
                    ),
                )
            }
            (6, _) => {
                let (body, argument) =
                    (under(self, &[(name, kind)], wanted), under(self, &[], kind));
                pick(
                    format!("(fn {name} => {body}) {argument}"),
                    format!("(proc ({name}) {body} {argument})"),
                )
            }
            (7, Number) => {
                let (function, argument) = (under(self, &[], Function), under(self, &[], Number));
                pick(format!("{function} {argument}"), format!("({function} {argument})"))
            }
            (_, Number) => {
                let (operator, a, b) = (
                    ["+", "-", "*"][self.rng.usize(..3)],
                    under(self, &[], Number),
                    under(self, &[], Number),
                );
                pick(format!("{a} {operator} (~ {b})"), format!("{operator}({a}, {b})"))
            }
            _ => {
                let body = under(self, &[(name, Number)], Number);
                pick(format!("fn {name} => {body}"), format!("proc ({name}) {body}"))
            }
        }
    }

    fn scheme_program(&mut self) -> String {
        let mut text = String::new();
        for name in ["x", "f", "y", "x_1"] {
            let kind = self.any_type();
            text += &format!("(define {name} {})\n", self.scheme(kind, 2));
            self.scope.push((name, kind));
        }
        let kind = [Number, List][self.rng.usize(..2)];
        text + &self.scheme(kind, 4)
    }

    fn scheme(&mut self, wanted: Type, depth: u32) -> String {
        let ((a, b), (a_type, b_type), next) =
            (self.two_names(), (self.any_type(), self.any_type()), depth.saturating_sub(1));
        let under = |g: &mut Self, bindings: &[(&'static str, Type)], wanted| {
            g.within(bindings, |g| g.scheme(wanted, next))
        };
        let plain = |g: &mut Self, wanted| under(g, &[], wanted);
        let test = |g: &mut Self| format!("(< {} 3)", plain(g, Number));
        let both = [(a, a_type), (b, b_type)];
        // Leaves out names that are bound there but have no value yet.
        let unusable = |g: &mut Self, names: &[&'static str], wanted| {
            let outer = g.scope.clone();
            g.scope.retain(|(name, _)| !names.contains(name));
            let text = plain(g, wanted);
            g.scope = outer;
            text
        };
        let is_ordinary = |name: &str| name.starts_with(['x', 'y', 'f']);
        match if depth == 0 { 0 } else { self.rng.u8(..22) } {
            0..3 if let Some(name) = self.variable(wanted) => name.into(),
            3 | 4 => format!(
                "(let (({a} {}) ({b} {})) {})",
                plain(self, a_type),
                plain(self, b_type),
                under(self, &both, wanted)
            ),
            5 => format!(
                "(let* (({a} {}) ({b} {})) {})",
                plain(self, a_type),
                under(self, &both[..1], b_type),
                under(self, &both, wanted)
            ),
            6 | 7 => format!(
                "((λ ({a} {b}) {}) {} {})",
                under(self, &both, wanted),
                plain(self, a_type),
                plain(self, b_type)
            ),
            8 if self.is_free("if") => {
                format!("(if {} {} {})", test(self), plain(self, wanted), plain(self, wanted))
            }
            9 => format!(
                "(cond ((and {} (or {} {})) {}) (else {}))",
                test(self),
                test(self),
                test(self),
                plain(self, wanted),
                plain(self, wanted)
            ),
            10 | 11 if let Some(name) = self.variable(a_type) => {
                format!("(let () (set! {name} {}) {})", plain(self, a_type), plain(self, wanted))
            }
            12 if is_ordinary(a) && is_ordinary(b) => {
                let (first, effect) =
                    (unusable(self, &[a, b], a_type), unusable(self, &[a, b], Number));
                let second = unusable(self, &[a, b], b_type);
                format!(
                    "(let () (define {a} {first}) {effect} (define {b} {second}) {})",
                    under(self, &both, wanted)
                )
            }
            13 if is_ordinary(a) => {
                let base = unusable(self, &[a, b], Number);
                let base = if is_ordinary(b) { base } else { "1".into() };
                format!(
                    "(letrec (({a} (λ ({b}) (cond ((< {b} 1) {base}) (else ({a} (- {b} 3))))))) {})",
                    under(self, &[(a, Function)], wanted)
                )
            }
            14 => format!(
                "(let again (({a} {}) (n 0)) (cond ((= n 2) {a}) (else (again {} (add1 n)))))",
                plain(self, wanted),
                under(self, &[(a, wanted)], wanted)
            ),
            15 => format!(
                "(do (({a} {} {}) (n 0 (add1 n))) ((= n 2) {a}))",
                plain(self, wanted),
                under(self, &[(a, wanted)], wanted)
            ),
            16 => format!(
                "(case {} ((0 1 2) {}) (else {}))",
                plain(self, Number),
                plain(self, wanted),
                plain(self, wanted)
            ),
            17 if self.is_free("list") => {
                format!("(cond ((list {} 0) => car))", plain(self, wanted))
            }
            _ => self.scheme_of_type(wanted, depth),
        }
    }

    fn scheme_of_type(&mut self, wanted: Type, depth: u32) -> String {
        let (name, next) = (self.name(), depth.saturating_sub(1));
        let part = |g: &mut Self, wanted| g.scheme(wanted, next);
        match (wanted, if depth == 0 { 0 } else { self.rng.u8(1..6) }) {
            (Number, 0) => self.rng.u8(..6).to_string(),
            (Number, 1) if self.is_free("+") => {
                format!("(+ {} {})", part(self, Number), part(self, Number))
            }
            (Number, 2) => format!("(foldr - {} {})", part(self, Number), part(self, List)),
            (Number, 3) if self.is_free("+") => format!("(apply + {})", part(self, List)),
            (Number, _) => format!("({} {})", part(self, Function), part(self, Number)),
            (List, 0) => "'(2 1)".into(),
            (List, 1) => {
                format!("`({} ,{} ,@{})", self.rng.u8(..6), part(self, Number), part(self, List))
            }
            (List, 2) => format!("(sort (filter even? {}) (λ (p q) (> p q)))", part(self, List)),
            (List, 3) if self.is_free("cons") => {
                format!("(cdr (cons {} {}))", part(self, Function), part(self, List))
            }
            (List, _) => format!("(map {} {})", part(self, Function), part(self, List)),
            (Function, 1) if self.is_free("+") => "+".into(),
            (Function, 2) => format!("({} {})", part(self, Transformer), part(self, Function)),
            (Function, _) => {
                format!("(λ ({name}) {})", self.within(&[(name, Number)], |g| part(g, Number)))
            }
            (Transformer, _) => {
                format!("(λ ({name}) {})", self.within(&[(name, Function)], |g| part(g, Function)))
            }
        }
    }
}
