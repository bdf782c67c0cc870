//! HOFL text → tree.

use foldhash::HashSet;

use super::{operators, tokens};
use crate::lang::sexp::{self, Item, Sexp};
use crate::lang::token::require_distinct;
use crate::lang::token_stream::Tokens;
use crate::lang::{Opener, intex};
use crate::syntax::{
    ClauseForm, Datum, Diagnostic, FileId, IfForm, Kind, LastPart, LetForm, Name, NodeId, Role,
    Span, Symbol, TopLevel, Tree, text,
};

type Read<T = NodeId> = Result<T, Diagnostic>;

const HEADERS: [&str; 4] = ["hofl", "valex", "bindex", "intex"];

/// The kind of lambda that a `fun` makes for each of its parameters.
pub const CURRIED: Kind = Kind::Lambda { in_header: true };
/// The parameter of `(fun () …)`.
pub const IGNORED: &str = "(ignored)";

/// Reads a file of one program, or else of declarations and expressions. The declarations are
/// then made first, since each is in force in the whole file.
pub fn file(tree: &mut Tree, file: FileId, open: &Opener) -> Read<()> {
    let forms = forms_of(tree, file)?;
    let mut reader = Reader { tree };
    let add = |reader: &mut Reader, node, role| {
        reader.tree.forms.push(TopLevel { node, role, namespace: 0 });
    };
    if let Some(header) =
        forms.iter().find_map(|form| HEADERS.into_iter().find(|&it| it == form.head()))
    {
        let [program] = &forms[..] else {
            return Err(reader.tree.error(forms[1].span, "expected only one program in a file"));
        };
        let node = reader.program(header, program, open)?;
        add(&mut reader, node, Role::Shown);
        return Ok(());
    }
    let is_declaration = |form: &Sexp| matches!(form.head(), "def" | "load");
    let (declarations, expressions): (Vec<_>, Vec<_>) = forms.into_iter().partition(is_declaration);
    for definition in reader.declarations(&declarations, open)? {
        add(&mut reader, definition, Role::Quiet);
    }
    for form in &expressions {
        let node = reader.expression(form)?;
        add(&mut reader, node, Role::Shown);
    }
    Ok(())
}

pub fn lone_expression(tree: &mut Tree, file: FileId) -> Read {
    let form = sexp::read_one(Tokens::new(tree, file, tokens::split)?, &tokens::atom)?;
    Reader { tree }.expression(&form)
}

fn forms_of(tree: &Tree, file: FileId) -> Read<Vec<Sexp>> {
    sexp::read_all(Tokens::new(tree, file, tokens::split)?, &tokens::atom)
}

struct Reader<'a> {
    tree: &'a mut Tree,
}

/// `(NAME EXPRESSION)`
struct Binding<'s> {
    name: Name,
    value: &'s Sexp,
    span: Span,
}

fn bindings(list: &Sexp) -> Option<Vec<Binding<'_>>> {
    list.list()?
        .iter()
        .map(|pair| match pair.list()? {
            [name, value] => Some(Binding { name: name.name()?, value, span: pair.span }),
            _ => None,
        })
        .collect()
}

fn quoted(form: &Sexp) -> Option<Datum> {
    match (&form.item, form.list()) {
        (Item::Word(symbol), _) => Some(Datum::Symbol(*symbol)),
        (Item::Atom(datum), _) => Some(datum.clone()),
        (_, items) => Some(Datum::List(items?.iter().map(quoted).collect::<Option<_>>()?, None)),
    }
}

fn shape_of(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "hofl" => "(hofl (NAME …) BODY DECLARATION …)",
        "valex" | "bindex" => "(NAME …) and a body",
        "intex" => intex::SHAPE,
        "def" => "(def NAME VALUE) or (def (NAME NAME …) BODY), after the body of a program",
        "load" => "(load \"FILE\"), after the body of a program",
        "if" => "(if TEST THEN ELSE)",
        "cond" => "(cond (TEST BODY) … (else BODY))",
        "&&" | "||" => "two operands",
        "bind" => "(bind NAME VALUE BODY)",
        "bindpar" | "bindseq" | "bindrec" => "((NAME VALUE) …) and a body",
        "abs" => "(abs NAME BODY)",
        "fun" => "(fun (NAME …) BODY)",
        "quote" => "(quote DATUM)",
        "sym" => "(sym NAME)",
        "$" => "($ NUMBER)",
        _ => return None,
    })
}

impl Reader<'_> {
    fn malformed(&self, form: &Sexp) -> Diagnostic {
        let shape = shape_of(form.head()).unwrap_or("an expression");
        self.tree.error(form.span, format!("malformed {}: expected {shape}", form.head()))
    }

    fn program(&mut self, header: &'static str, form: &Sexp, open: &Opener) -> Read {
        let Some([_, list, body, declarations @ ..]) = form.list() else {
            return Err(self.malformed(form));
        };
        let parameters = intex::parameters(header, list);
        let parameters = parameters.filter(|_| header == "hofl" || declarations.is_empty());
        let parameters = parameters.ok_or_else(|| self.malformed(form))?;

        let definitions = self.declarations(declarations, open)?;
        let inside = Span { start: body.span.start, ..form.span };
        let body = self.expression(body)?;
        let body = self.recursive(inside, definitions, body)?;
        let kind = Kind::Program { header: Some(header) };
        self.tree.add_binder(kind, header, form.span, &parameters, vec![body])
    }

    /// The definitions of `forms`, with each `load` replaced by its file's. A file is loaded once.
    fn declarations(&mut self, forms: &[Sexp], open: &Opener) -> Read<Vec<NodeId>> {
        const MOST_FILES: usize = 1000;
        let mut pending: Vec<_> = forms.iter().rev().cloned().collect();
        let mut loaded = HashSet::default();
        let mut definitions = vec![];
        while let Some(form) = pending.pop() {
            match (form.head(), form.list().unwrap_or_default()) {
                ("def", [_, name, value]) if let Some(name) = name.name() => {
                    definitions.push(self.definition(Binding { name, value, span: form.span })?);
                }
                ("def", [_, header, body])
                    if let Some([name, parameters @ ..]) = header.names().as_deref() =>
                {
                    let function = self.function(form.span, parameters, body)?;
                    definitions.push(self.named(*name, function, form.span)?);
                }
                ("load", [_, Sexp { item: Item::Atom(Datum::Text(path)), span, .. }]) => {
                    let file = open(self.tree.sources.file(span.file), path);
                    let file = file.map_err(|error| error.at(&self.tree.sources, *span))?;
                    if loaded.len() == MOST_FILES {
                        return Err(self.tree.error(*span, "too many files are loaded"));
                    }
                    if loaded.insert(file.text.clone()) {
                        let file = self.tree.sources.add(file);
                        pending.extend(forms_of(self.tree, file)?.into_iter().rev());
                    }
                }
                ("def" | "load", _) => return Err(self.malformed(&form)),
                _ => return Err(self.tree.error(form.span, "expected a declaration: def or load")),
            }
        }
        Ok(self.first_of_each_name(definitions))
    }

    /// Drops all but the first definition of each name: the course's environments never see them.
    fn first_of_each_name(&self, mut definitions: Vec<NodeId>) -> Vec<NodeId> {
        let mut seen = HashSet::default();
        definitions
            .retain(|&node| self.tree.names_defined_by(node).all(|it| seen.insert(it.name.symbol)));
        definitions
    }

    /// A definition whose expression is evaluated at each lookup, unless it is a lambda or literal.
    fn definition(&mut self, Binding { name, value, span }: Binding) -> Read {
        let mut node = self.expression(value)?;
        if !matches!(self.tree.nodes[node].kind, Kind::Lambda { .. } | Kind::Literal(_)) {
            node = self.tree.add(Kind::Deferred, value.span, vec![node])?;
        }
        self.named(name, node, span)
    }

    fn named(&mut self, name: Name, value: NodeId, span: Span) -> Read {
        let mut function = value;
        while self.tree.nodes[function].kind == CURRIED {
            self.tree.name_procedure(function, name.symbol);
            function = self.tree.nodes[function].body();
        }
        self.tree.add_definition(name, value, span)
    }

    fn recursive(&mut self, span: Span, mut parts: Vec<NodeId>, body: NodeId) -> Read {
        if parts.is_empty() {
            return Ok(body);
        }
        parts.push(body);
        let sequence = self.tree.add(Kind::Sequence { implicit: true }, span, parts)?;
        let kind = Kind::Let { form: LetForm::Recursive, continued: false };
        self.tree.add_binder(kind, "bindrec", span, &[], vec![sequence])
    }

    fn expressions(&mut self, forms: &[Sexp]) -> Read<Vec<NodeId>> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    fn with_parts(&mut self, kind: Kind, span: Span, parts: &[Sexp]) -> Read {
        let parts = self.expressions(parts)?;
        self.tree.add(kind, span, parts)
    }

    fn expression(&mut self, form: &Sexp) -> Read {
        let span = form.span;
        let (operator, parts) = match (&form.item, form.list()) {
            (Item::Atom(datum), _) => return self.tree.add_literal(datum.clone(), span),
            (Item::Word(symbol), _) => {
                return self.tree.add_reference(Name { symbol: *symbol, span });
            }
            (_, Some([operator, parts @ ..])) => (operator, parts),
            _ => return Err(self.tree.error(span, "expected an expression; the empty list is #e")),
        };
        match (form.head(), parts) {
            ("sym", [name]) if let Some(name) = name.name() => {
                self.tree.add_literal(Datum::Symbol(name.symbol), span)
            }
            ("quote", [datum]) if let Some(datum) = quoted(datum) => {
                self.tree.add_literal(datum, span)
            }
            ("$", [number]) if let Some(number) = intex::count(number) => {
                self.tree.add_reference(intex::argument(number, span))
            }
            ("list", []) => self.tree.add_literal(Datum::NIL, span),
            ("list", _) => {
                let mut children =
                    vec![self.tree.add_literal(Datum::Builtin(operators::LIST), operator.span)?];
                children.extend(self.expressions(parts)?);
                self.tree.add(Kind::Call, span, children)
            }
            ("if", [_, _, _]) => self.with_parts(Kind::If(IfForm::If), span, parts),
            ("&&", [_, _]) => self.with_parts(Kind::And(LastPart::InTailPosition), span, parts),
            ("||", [_, _]) => self.with_parts(Kind::Or(LastPart::InTailPosition), span, parts),
            ("cond", [.., last]) if last.head() == "else" => self.cond(form, parts),
            ("bind", [name, value, body]) if let Some(name) = name.name() => {
                self.parallel("bind", span, &[Binding { name, value, span }], body)
            }
            ("bindpar", [list, body]) if let Some(all) = bindings(list) => {
                self.parallel("bindpar", span, &all, body)
            }
            ("bindseq", [list, body]) if let Some(all) = bindings(list) => {
                self.sequential(span, &all, body)
            }
            ("bindrec", [list, body]) if let Some(all) = bindings(list) => {
                let definitions =
                    all.into_iter().map(|it| self.definition(it)).collect::<Read<_>>()?;
                let (definitions, body) =
                    (self.first_of_each_name(definitions), self.expression(body)?);
                self.recursive(span, definitions, body)
            }
            ("abs", [name, body]) if let Some(name) = name.name() => {
                let body = self.expression(body)?;
                self.tree.add_procedure(Kind::Lambda { in_header: false }, span, &[name], body)
            }
            ("fun", [list, body]) if let Some(parameters) = list.names() => {
                self.function(span, &parameters, body)
            }
            (keyword, _) if shape_of(keyword).is_some() => Err(self.malformed(form)),
            (name, _) if let Some((builtin, operands)) = operators::named(name) => {
                if parts.len() != operands {
                    let expected = text::counted(operands, "operand");
                    let message = format!("malformed {name}: expected {expected}");
                    return Err(self.tree.error(span, message));
                }
                self.with_parts(Kind::Operator(builtin), span, parts)
            }
            _ => self.call(span, operator, parts),
        }
    }

    fn cond(&mut self, form: &Sexp, clauses: &[Sexp]) -> Read {
        let mut children = vec![];
        for (index, clause) in clauses.iter().enumerate() {
            let Some(parts @ [_, _]) = clause.list() else { return Err(self.malformed(form)) };
            let is_last = index + 1 == clauses.len();
            let (kind, parts) =
                if is_last { (ClauseForm::Else, &parts[1..]) } else { (ClauseForm::Test, parts) };
            children.push(self.with_parts(Kind::Clause(kind), clause.span, parts)?);
        }
        self.tree.add(Kind::Cond, form.span, children)
    }

    fn parallel(&mut self, keyword: &str, span: Span, bindings: &[Binding], body: &Sexp) -> Read {
        let names: Vec<_> = bindings.iter().map(|binding| binding.name).collect();
        // The course makes this a call of a curried function. One frame does as well, unless a
        // name stands twice, or dynamic scope makes the function forget its earlier arguments.
        let is_distinct = require_distinct(self.tree, &names).is_ok();
        if names.len() > 1 && (self.tree.options.is_scope_dynamic || !is_distinct) {
            let mut node = self.function(span, &names, body)?;
            for binding in bindings {
                let parts = vec![node, self.expression(binding.value)?];
                node = self.tree.add(Kind::Call, span, parts)?;
            }
            return Ok(node);
        }
        let parts = bindings.iter().map(|binding| binding.value).chain([body]);
        let parts = parts.map(|part| self.expression(part)).collect::<Read<_>>()?;
        let kind = Kind::Let { form: LetForm::Parallel, continued: false };
        self.tree.add_binder(kind, keyword, span, &names, parts)
    }

    fn sequential(&mut self, span: Span, bindings: &[Binding], body: &Sexp) -> Read {
        let mut node = self.expression(body)?;
        for (index, binding) in bindings.iter().enumerate().rev() {
            let kind = Kind::Let { form: LetForm::Sequential, continued: index > 0 };
            let parts = vec![self.expression(binding.value)?, node];
            node = self.tree.add_binder(kind, "bindseq", span, &[binding.name], parts)?;
            let next = bindings.get(index + 1).map_or(body.span, |next| next.span);
            self.tree.set_region(node, next.to(body.span));
        }
        Ok(node)
    }

    /// A curried function: one lambda for each parameter. With no parameters, it ignores one.
    fn function(&mut self, span: Span, parameters: &[Name], body: &Sexp) -> Read {
        let ignored = [Name { symbol: Symbol::unique(IGNORED), span: span.before() }];
        let parameters = if parameters.is_empty() { &ignored } else { parameters };
        let mut node = self.expression(body)?;
        for (index, &parameter) in parameters.iter().enumerate().rev() {
            let start = if index == 0 { span.start } else { parameter.span.start };
            node = self.tree.add_procedure(CURRIED, Span { start, ..span }, &[parameter], node)?;
        }
        Ok(node)
    }

    /// A curried call: one `Call` for each operand. With no operands, it passes `#f`.
    fn call(&mut self, span: Span, operator: &Sexp, operands: &[Sexp]) -> Read {
        let mut node = self.expression(operator)?;
        if operands.is_empty() {
            let nothing = self.tree.add_literal(Datum::Bool(false), span.before())?;
            return self.tree.add(Kind::Call, span, vec![node, nothing]);
        }
        for (index, operand) in operands.iter().enumerate() {
            let so_far =
                if index + 1 == operands.len() { span } else { operator.span.to(operand.span) };
            let parts = vec![node, self.expression(operand)?];
            node = self.tree.add(Kind::Call, so_far, parts)?;
        }
        Ok(node)
    }
}
