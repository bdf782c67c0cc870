//! Loops with `#:break` or `#:final`. Each is read as a fold that escapes with its accumulators:
//!
//!     (for/list ([x xs] #:break (big? x)) (f x))
//!     (reverse (let/ec stop_1
//!                (for/fold ([items_2 '()]) ([x xs] #:unless (and (big? x) (stop_1 items_2)))
//!                  (cons (f x) items_2))))

use std::slice::from_ref as one;

use super::building::pairs;
use super::{Expander, Item, Read, Sexp, Use};

/// For each kind of loop: its accumulator's first value, its next, and the loop's value. In these
/// `$0` is the accumulator, `$1` the body, and `$2` the escape.
const FOLDS: [(&str, &str, &str, &str); 11] = [
    ("", "(void)", "(begin $1 $0)", "(void $0)"),
    ("list", "'()", "(cons $1 $0)", "(reverse $0)"),
    ("vector", "'()", "(cons $1 $0)", "(list->vector (reverse $0))"),
    ("set", "(set)", "(set-add $0 $1)", "(begin $0)"),
    ("hash", "(hash)", "(let-values ([(key value) $1]) (hash-set $0 key value))", "(begin $0)"),
    ("sum", "0", "(+ $0 $1)", "(begin $0)"),
    ("product", "1", "(* $0 $1)", "(begin $0)"),
    ("last", "#f", "(begin $1)", "(begin $0)"),
    ("and", "#t", "(or $1 ($2 #f))", "(begin $0)"),
    ("or", "#f", "(let ([found $1]) (and found ($2 found)))", "(begin $0)"),
    ("first", "#f", "($2 $1)", "(begin $0)"),
];

pub fn is_ending(form: &Sexp) -> bool {
    matches!(form.word(), "#:break" | "#:final")
}

/// What the parts of one loop's fold share.
struct Fold<'a> {
    form: &'a Use,
    accumulators: Vec<Sexp>,
    stop: Sexp,
    /// The variables that hold the tests of `#:final` so far.
    finals: Vec<Sexp>,
}

impl Expander {
    /// Reads a loop that has `#:break` or `#:final` among its clauses or in its body.
    pub(super) fn loop_with_ending(&mut self, form: &Use) -> Read {
        let (place, stop) = (&form.sexp, self.new_name("stop", &form.sexp));
        let (keyword, suffix) = form.name().split_once('/').unwrap_or((form.name(), ""));
        let (mut parts, mut result) = (form.parts(), None);
        let (bindings, next, value) = match (FOLDS.iter().find(|it| it.0 == suffix), parts) {
            (Some(&(_, first, next, value)), _) => {
                let name = self.new_name("so-far", place);
                (vec![self.written_as(place, &format!("[$0 {first}]"), &[&[name]])?], next, value)
            }
            (None, [list, rest @ ..]) if let ("fold", Some(mut list)) = (suffix, list.list()) => {
                if let [bindings @ .., mark, last] = list
                    && mark.word() == "#:result"
                {
                    (list, result) = (bindings, Some(last));
                }
                parts = rest;
                (list.to_vec(), "(begin $1)", "(begin $0)")
            }
            _ => return self.lacking(form.span, &format!("#:break or #:final in {}", form.name())),
        };
        let (Some(named), [clauses, body @ ..]) = (pairs(&bindings), parts) else {
            return Err(self.malformed(form));
        };
        let accumulators = Vec::from_iter(named.iter().map(|[name, _]| (*name).clone()));
        let mut fold = Fold { form, accumulators, stop, finals: vec![] };
        let clauses =
            self.clauses_of_fold(&mut fold, clauses.list().ok_or_else(|| self.malformed(form))?)?;
        let body = self.body_of_fold(&mut fold, body, next)?;

        let whole = format!("(let/ec $0 ({keyword}/fold ($1) ($2) $3))");
        let whole =
            self.written_as(place, &whole, &[&[fold.stop], &bindings, &clauses, &[body]])?;
        let whole = match result {
            Some(result) => {
                let holes: [&[Sexp]; 3] = [&fold.accumulators, &[whole], one(result)];
                self.written_as(place, "(let-values ([($0) $1]) $2)", &holes)?
            }
            None => self.unless_plain(place, value, [&[whole], &[], &[]])?,
        };
        self.expression(&whole)
    }

    /// Fills a template, but gives just the form of a hole for `(begin $n)`.
    fn unless_plain(&mut self, place: &Sexp, template: &str, holes: [&[Sexp]; 3]) -> Read<Sexp> {
        match template {
            "(begin $0)" => Ok(holes[0][0].clone()),
            "(begin $1)" => Ok(holes[1][0].clone()),
            _ => self.written_as(place, template, &holes),
        }
    }

    fn clauses_of_fold(&mut self, fold: &mut Fold, mut clauses: &[Sexp]) -> Read<Vec<Sexp>> {
        let mut written = vec![];
        while let [clause, rest @ ..] = clauses {
            let (replacement, rest) = match (clause.word(), rest) {
                ("#:break", [test, rest @ ..]) => {
                    let holes: [&[Sexp]; 3] = [one(test), one(&fold.stop), &fold.accumulators];
                    (self.written_as(test, "(#:unless (and $0 ($1 $2)))", &holes)?, rest)
                }
                ("#:final", [test, rest @ ..]) if rest.is_empty() => {
                    let name = self.new_name("final", test);
                    fold.finals.push(name.clone());
                    (
                        self.written_as(test, "(#:when #t [$0 (list $1)])", &[&[name], one(test)])?,
                        rest,
                    )
                }
                ("#:final", [_, ..]) => {
                    return self.lacking(clause.span, "#:final before another clause");
                }
                ("#:break" | "#:final", []) => return Err(self.malformed(fold.form)),
                _ => (clause.with(Item::List([clause.clone()].into(), None)), rest),
            };
            written.extend(replacement.children().cloned());
            clauses = rest;
        }
        Ok(written)
    }

    /// The accumulators' next values, by the template `next`, after any endings that `body` has.
    fn body_of_fold(&mut self, fold: &mut Fold, body: &[Sexp], next: &str) -> Read<Sexp> {
        let place = &fold.form.sexp;
        let Some(at) = body.iter().position(is_ending) else {
            let body = match body {
                [] => return Err(self.malformed(fold.form)),
                [only] => only.clone(),
                _ => self.written_as(place, "(let () $0)", &[body])?,
            };
            let next =
                self.unless_plain(place, next, [&fold.accumulators, &[body], one(&fold.stop)])?;
            if fold.finals.is_empty() {
                return Ok(next);
            }
            let finish = "(let-values ([($0) $1]) (if (or $2) ($3 $0) (values $0)))";
            return self.written_as(
                place,
                finish,
                &[&fold.accumulators, &[next], &fold.finals, one(&fold.stop)],
            );
        };
        let (before, [mark, test, after @ ..]) = body.split_at(at) else {
            return Err(self.malformed(fold.form));
        };
        let name = self.new_name("final", test);
        let (template, names) = match mark.word() {
            "#:break" => ("(let () $0 (if $1 ($2 $3) $4))", fold.accumulators.clone()),
            _ => {
                fold.finals.push(name.clone());
                ("(let () $0 (let ([$3 $1]) $4))", vec![name])
            }
        };
        let after = self.nested(place, |this| this.body_of_fold(fold, after, next))?;
        self.written_as(place, template, &[before, one(test), one(&fold.stop), &names, &[after]])
    }
}
