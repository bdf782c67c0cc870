//! Restrictions on the parts that a form has.

use super::site::{Site, first_word};
use crate::lang::scheme::expand::is_test;
use crate::syntax::{ClauseForm, Datum, Diagnostic, IfForm, Kind, LetForm, NodeId, Tree, text};

/// Rejects `()`.
pub fn empty_parentheses(site: Site) -> Option<Diagnostic> {
    let is_unquoted = site.source().starts_with(['(', '[', '{']) && site.keyword().is_empty();
    (matches!(site.node().kind, Kind::Literal(_)) && is_unquoted).then(|| {
        site.mistake("expected a function after the open parenthesis, but nothing is there")
            .help("the empty list is written '()")
    })
}

/// Rejects `(if a b)`.
pub fn one_armed_if(site: Site) -> Option<Diagnostic> {
    let node = site.node();
    (node.kind == Kind::If(IfForm::If) && node.children.len() == 2 && site.keyword() == "if")
        .then(|| site.mistake("if: expected a question and two answers, but found only one answer"))
}

/// Rejects `(define x)` and `[else]`.
pub fn missing_value(site: Site) -> Option<Diagnostic> {
    let message = match site.node().kind {
        Kind::Define(target) => {
            format!("define: expected an expression after {}", target.name.symbol)
        }
        Kind::Clause(ClauseForm::Else) => "expected an answer after else".into(),
        _ => return None,
    };
    let value = &site.tree.nodes[site.node().body()];
    (value.span.start == value.span.end).then(|| site.mistake(message))
}

/// Rejects `(define (f x) (define y 1))`.
pub fn body_without_expression(site: Site) -> Option<Diagnostic> {
    let (Kind::Sequence { implicit: true }, [.., last, added]) =
        (site.node().kind, &*site.node().children)
    else {
        return None;
    };
    let (last, added) = (&site.tree.nodes[*last], &site.tree.nodes[*added]);
    (last.is_definition() && added.span.start == added.span.end).then(|| {
        let message = "expected an expression after this definition, at the end of the body";
        site.tree.error(last.span, message).help("is a closing parenthesis missing before it?")
    })
}

/// The expressions and definitions of a body.
fn statements<'a>(tree: &'a Tree, body: &'a NodeId) -> &'a [NodeId] {
    let node = &tree.nodes[*body];
    match node.kind {
        Kind::Sequence { implicit: true } => &node.children,
        _ => std::slice::from_ref(body),
    }
}

/// Rejects `[(> x 0) x + 1]`, `[(> x 0)]` and `[(f x) => g]`.
pub fn loose_clause(site: Site) -> Option<Diagnostic> {
    let parts = match (site.node().kind, &*site.node().children) {
        (Kind::Clause(ClauseForm::Arrow), _) => 3,
        (Kind::Clause(ClauseForm::Test), [_]) => 1,
        (Kind::Clause(_), [.., answer]) => 1 + statements(site.tree, answer).len(),
        _ => return None,
    };
    if parts == 2 {
        return None;
    }
    let keyword = first_word(site.tree, site.parent()?.span);
    let found = text::counted(parts, "part");
    let mistake = site.mistake(format!(
        "{keyword}: expected a clause with a question and an answer, but this one has {found}"
    ));
    Some(with_help_for_infix(site, statements(site.tree, site.node().children.last()?), mistake))
}

/// Adds a hint to `mistake` if a function stands alone among `parts`, as `+` does in `x + 1`.
fn with_help_for_infix(site: Site, parts: &[NodeId], mistake: Diagnostic) -> Diagnostic {
    let is_function = |&part: &NodeId| {
        site.child(part).variable().is_some_and(|variable| {
            matches!(site.teaching_builtin(variable), Some(Datum::Builtin(_)))
                || site.definition_of(variable).is_some_and(|it| {
                    it.children.last().is_none_or(|&value| site.tree.nodes[value].scope.is_some())
                })
        })
    };
    if parts.len() > 1 && parts.iter().any(is_function) {
        return mistake.help("a call goes in parentheses, with the function first: (+ x 1)");
    }
    mistake
}

/// Rejects `(define (f x) x + 1)`, and a definition inside a function.
pub fn several_bodies(site: Site) -> Option<Diagnostic> {
    let (body, owner) = (site.node(), site.parent()?);
    // The body of `local` or `letrec` holds the form's own definitions, and then its expression.
    let has_own_definitions = matches!(
        owner.kind,
        Kind::Let { form: LetForm::Local | LetForm::Recursive | LetForm::RecursiveInOrder, .. }
    );
    if body.kind != (Kind::Sequence { implicit: true }) || has_own_definitions {
        return None;
    }
    let mut statements = body.children.iter().map(|&child| &site.tree.nodes[child]);
    if let Some(definition) = statements.clone().find(|statement| statement.is_definition()) {
        let keyword = first_word(site.tree, definition.span);
        let message = format!("{keyword}: found a definition that is not at top level");
        let help = match site.imported("local") {
            Some(_) => "a definition inside an expression needs local",
            None => "is a closing parenthesis missing before it?",
        };
        return Some(site.tree.error(definition.span, message).help(help));
    }
    let extra = text::counted(body.children.len() - 1, "extra part");
    let message = format!("expected only one expression for the body, but found {extra}");
    let mistake = site.tree.error(statements.nth(1)?.span, message);
    Some(with_help_for_infix(site, &body.children, mistake))
}

/// Rejects `(and a)`, `(cond)` and `(begin)`.
pub fn too_few_parts(site: Site) -> Option<Diagnostic> {
    let node = site.node();
    let (least, what) = match node.kind {
        Kind::And(_) | Kind::Or(_) => (2, "at least 2 questions"),
        Kind::Cond => (1, "at least one clause"),
        Kind::Case => (2, "at least one clause"),
        Kind::Sequence { implicit: false } => (1, "at least one expression"),
        _ => return None,
    };
    (node.children.len() < least)
        .then(|| site.mistake(format!("{}: expected {what}", site.keyword())))
}

/// The datum that a node quotes. The data of a `case` clause do not count as a quotation.
fn quoted<'a>(site: Site<'a>) -> Option<&'a Datum> {
    let (Kind::Literal(constant) | Kind::Template(constant)) = site.node().kind else {
        return None;
    };
    let is_quotation = site.source().starts_with(['\'', '`', '(', '[', '{']);
    is_quotation.then(|| &site.tree.constants[constant])
}

/// Rejects `'(1 . 2)`.
pub fn dotted_quotation(site: Site) -> Option<Diagnostic> {
    fn has_dot(datum: &Datum) -> bool {
        matches!(datum, Datum::List(items, tail) if tail.is_some() || items.iter().any(has_dot))
    }
    has_dot(quoted(site)?)
        .then(|| site.mistake(format!("a list cannot have a dot in {}", site.dialect.title)))
}

/// Rejects `'(1 2)`.
pub fn quoted_list(site: Site) -> Option<Diagnostic> {
    let datum = quoted(site)?;
    (!matches!(datum, Datum::Symbol(_)) && *datum != Datum::NIL).then(|| {
        site.mistake(format!("only a name or () can be quoted in {}", site.dialect.title))
            .help("a list is made with cons or list")
    })
}

/// Rejects `(define-struct p (x) #:transparent)`.
pub fn structure_options(site: Site) -> Option<Diagnostic> {
    let Kind::Record(record) = site.node().kind else { return None };
    site.tree.records[record]
        .has_options
        .then(|| site.mistake("define-struct: expected only a name and the names of the fields"))
}

/// Rejects `(define (f x) (check-expect x 1))`.
pub fn misplaced_check(site: Site) -> Option<Diagnostic> {
    let is_inner_check = site.node().kind == Kind::Check && site.parent().is_some();
    (is_inner_check && site.export().is_some_and(is_test)).then(|| {
        site.mistake(format!("{}: found a check that is not at top level", site.keyword()))
            .help("is a closing parenthesis missing before it?")
    })
}

/// Rejects `(check-expect (f 1))`.
pub fn malformed_check(site: Site) -> Option<Diagnostic> {
    let check = site
        .operator()
        .filter(|check| site.imported(check.name.symbol.as_str()).is_some_and(is_test))?;
    let &Datum::Builtin(builtin) = site.teaching_builtin(check)? else { return None };
    let arity = site.program.builtin(builtin).arity;
    let given = site.node().children.len() - 1;
    (!arity.accepts(given))
        .then(|| site.mistake(arity.error(site.keyword(), given).diagnostic.message))
}
