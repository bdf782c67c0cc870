//! Hygienic macros: `syntax-rules`, expanded before the reader sees a form.
//!
//! Each use of a macro gives the names that its template brings in a new *alias*, which remembers
//! where the macro was defined. An alias binds only the same alias, and a free one means what its
//! name meant there. With the usual `swap!`, and primes for aliases:
//!
//!     (swap! tmp other)
//!     (let′ ((tmp′ tmp)) (set!′ tmp other) (set!′ other tmp′))
//!
//! The result must be plain Scheme, since it is what the student sees in terms and frames. So
//! wherever a binder stands between a name and what that means, the binder gets a subscript:
//!
//!     (let ((tmp_1 tmp)) (set! tmp other) (set! other tmp_1))
//!
//! | File | What it does |
//! |---|---|
//! | `syntax.rs` | Code, with aliases |
//! | `scopes.rs` | What a name means, and which binders need a subscript |
//! | `rules.rs` | Reading `syntax-rules` |
//! | `matching.rs` | Fitting a use to a pattern, and filling in a template |
//! | `bodies.rs` | Expanding uses, and finding the definitions of a body |
//! | `forms.rs` | Going through the other forms, to learn what they bind |
//! | `patterns.rs`, `loops.rs` | Likewise, `match`, `for` and their kin |

mod bodies;
mod forms;
mod loops;
mod matching;
mod patterns;
mod rules;
mod scopes;
mod syntax;

use std::rc::Rc;

use rules::Macro;
use scopes::{ScopeId, Scopes};
use syntax::Syntax;

use super::dialect::Writing;
use super::sexps;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::{Diagnostic, Expansion, LetterCase, RuleNames, SourceFile, Span, Symbol, Tree};

type Expand<T = Syntax> = Result<T, Diagnostic>;

/// A form that has none of these, and no macro's name, is left as it is.
const TRIGGERS: [&str; 6] = [
    "define-syntax",
    "define-syntax-rule",
    "let-syntax",
    "letrec-syntax",
    "cond-expand",
    FLUID_LET,
];
const FLUID_LET: &str = "fluid-let";

/// Only so many steps are kept to be shown.
const MOST_STEPS: usize = 5000;
const LONGEST_SHOWN: usize = 2000;

/// The macros of a program, and all that its expansion has learnt so far.
#[derive(Default)]
pub struct Expander {
    scopes: Scopes,
    /// The work that expansion has done, in pieces of code made or looked at.
    work: usize,
}

/// What expansion needs to know of the file.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub tree: &'a Tree,
    pub writing: Writing,
    /// Whether a word has the meaning that the language gives it.
    pub is_keyword: &'a dyn Fn(Symbol) -> bool,
}

/// What a top-level form has become.
pub struct Expanded {
    pub forms: Vec<Sexp>,
    pub steps: Vec<Expansion>,
    pub steps_left_out: usize,
    pub has_changed_macros: bool,
    pub rules: Vec<RuleNames>,
}

/// The expansion of one top-level form.
struct Pass<'a> {
    setting: Setting<'a>,
    scopes: &'a mut Scopes,
    work: &'a mut usize,
    steps: Vec<Step>,
    steps_taken: usize,
    /// How many forms are open around the present one.
    nesting: usize,
    /// The macro that was used last, and where.
    latest: Option<(Symbol, Span)>,
    has_changed_macros: bool,
    rules: Vec<RuleNames>,
}

/// An `Expansion` whose names have yet to get their subscripts.
struct Step {
    used: Rc<Macro>,
    rule: usize,
    depth: usize,
    before: Syntax,
    after: Syntax,
}

impl Expander {
    /// Whether a form may define or use a macro.
    pub fn concerns(&self, form: &Sexp) -> bool {
        match &form.item {
            Item::Word(symbol) => {
                self.scopes.is_defined_at_top(*symbol) || TRIGGERS.contains(&symbol.as_str())
            }
            Item::Atom(_) => false,
            Item::Vector(items) => items.iter().any(|item| self.concerns(item)),
            Item::List(items, tail) => {
                items.iter().chain(tail.as_deref()).any(|item| self.concerns(item))
            }
        }
    }

    /// Whether some binder has been renamed to this.
    pub fn has_made(&self, name: Symbol) -> bool {
        self.scopes.names_made.contains(&name)
    }

    pub fn top_level(&mut self, setting: Setting, form: &Sexp) -> Expand<Expanded> {
        let mut pass = Pass {
            setting,
            scopes: &mut self.scopes,
            work: &mut self.work,
            steps: vec![],
            steps_taken: 0,
            nesting: 0,
            latest: None,
            has_changed_macros: false,
            rules: vec![],
        };
        let forms = pass.body_in(&[Syntax::of(form)], ScopeId::TOP)?;
        pass.scopes.give_subscripts(&setting.tree.sources);

        let room = MOST_STEPS.saturating_sub(setting.tree.macros.steps.len());
        let steps: Vec<_> =
            pass.steps.iter().take(room).map(|step| pass.written_out(step)).collect();
        Ok(Expanded {
            forms: forms.iter().map(|form| form.to_sexp(pass.scopes)).collect(),
            steps_left_out: pass.steps_taken - steps.len(),
            steps,
            has_changed_macros: pass.has_changed_macros,
            rules: pass.rules,
        })
    }
}

/// Whether a form defines a macro that stepex can expand.
pub fn is_definition(form: &Sexp) -> bool {
    match (form.head(), form.list()) {
        ("define-syntax", Some([_, name, rules])) => {
            name.name().is_some() && rules.head() == "syntax-rules"
        }
        (keyword, _) => keyword == "define-syntax-rule",
    }
}

/// A form as text on one line.
pub fn text_of(form: &Sexp, writing: Writing) -> String {
    sexps::text_of(form, writing, usize::MAX, &|name| name)
}

impl Pass<'_> {
    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.setting.tree.error(span, message)
    }

    fn text(&self, syntax: &Syntax, limit: usize) -> String {
        syntax.text(self.scopes, self.setting.writing, limit)
    }

    fn written_out(&self, Step { used, rule, depth, before, after }: &Step) -> Expansion {
        let source = &used.rules[*rule].source;
        Expansion {
            name: used.name,
            span: before.span,
            depth: *depth,
            before: self.text(before, LONGEST_SHOWN),
            rule_number: rule + 1,
            pattern: self.text(source, LONGEST_SHOWN),
            rule_span: (!used.is_built_in).then(|| source.written_at()),
            after: self.text(after, LONGEST_SHOWN),
        }
    }

    /// Counts work, and fails once there has been more than any macro that ends would need.
    fn spend(&mut self, work: usize) -> Expand<()> {
        const MOST_WORK: usize = 2_000_000;
        *self.work += work;
        match self.latest {
            Some(latest) if *self.work > MOST_WORK => Err(self.endless(latest)),
            _ => Ok(()),
        }
    }

    fn endless(&self, (name, span): (Symbol, Span)) -> Diagnostic {
        let error = self.error(span, format!("the expansion of the macro {name} does not end"));
        error.help("each rule that uses the macro again must come nearer to one that does not")
    }

    /// A form that is written as a macro of stepex's own, in `built_in.scm`.
    fn built_in(&mut self, name: Symbol) -> Expand<Rc<Macro>> {
        let mut tree = Tree::default();
        let file = tree.sources.add(SourceFile::new("built_in.scm", include_str!("built_in.scm")));
        let rules = Syntax::of(&sexps::one(Writing::Mit, LetterCase::Kept, &tree, file)?);
        let read = self.syntax_rules(name, &rules, ScopeId::TOP)?;
        Ok(Rc::new(Macro { is_built_in: true, ..read }))
    }
}
