//! `struct`, `define-struct` and `struct-copy`.

use super::building::pairs;
use super::forms::Parser::{Definition, Expression};
use super::names::plain;
use super::record::{node_of_record, written};
use super::{Binding, Build, Context, Expander, Form, Item, Read, Sexp, Use, form};
use crate::lang::scheme::builtins;
use crate::lang::scheme::libraries::Family;
use crate::syntax::{
    Datum, Field, Kind, Name, RecordId, RecordOrigin, RecordType, Symbol, structure_procedures,
};

pub(super) const FORMS: &[Form] = &[
    form("struct define-struct", "a name and (FIELD …)", Definition(structure)),
    form("struct-copy", "(struct-copy TYPE STRUCTURE [FIELD VALUE] …)", Expression(structure_copy)),
];

/// The options that follow a structure's fields, such as `#:transparent`.
#[derive(Default)]
struct Options {
    is_transparent: bool,
    are_all_mutable: bool,
    constructor: Option<Name>,
}

fn structure(this: &mut Expander, used: &Use) -> Read<Build> {
    let form = &this.written_out(used)?;
    let (name, parent, rest) = match (form.name(), form.parts()) {
        ("struct", [name, parent, rest @ ..]) if parent.name().is_some() => {
            (name, Some(parent), rest)
        }
        ("define-struct", [header, rest @ ..]) if let Some([name, parent]) = header.list() => {
            (name, Some(parent), rest)
        }
        (_, [name, rest @ ..]) => (name, None, rest),
        _ => return Err(this.malformed(used)),
    };
    let [list, options @ ..] = rest else { return Err(this.malformed(used)) };
    let forms = list.list().ok_or_else(|| this.malformed(used))?;
    let name = this.name(name)?;
    let has_options =
        !options.is_empty() || parent.is_some() || forms.iter().any(|it| it.list().is_some());

    let whose = form.keyword.library.forms;
    let mut options = this.options(options)?;
    options.is_transparent |= whose.is_teaching();
    options.are_all_mutable |= matches!(whose, Family::Advanced | Family::R5rs);
    let own = this.fields(forms, &options)?;
    let parent = parent.map(|parent| this.parent(parent, &options)).transpose()?;
    let mut fields = parent.map_or(vec![], |parent| this.tree.records[parent].fields.clone());
    let makers: &[&str] = match form.name() {
        "struct" => &[""],
        _ if whose == Family::Racket => &["make-", ""],
        _ => &["make-"],
    };
    let mut procedures = structure_procedures(name, makers, fields.len(), &own);
    if let Some(constructor) = options.constructor.filter(|it| it.symbol != name.symbol) {
        let named = written(constructor, procedures[0].operation.clone());
        procedures.retain(|other| other.reference.name.symbol != constructor.symbol);
        procedures.insert(0, named);
    }
    fields.extend(own.iter().map(|field| field.name));
    let id = this.define_record_type(RecordType {
        parent,
        fields,
        procedures,
        is_transparent: options.is_transparent,
        has_options,
        ..RecordType::bare(plain(name), form.span, RecordOrigin::TopLevel)
    })?;
    // MIT Scheme does not bind a structure's name, so a variable may have the same name.
    if whose != Family::Mit || this.tree.records[id].namesake().is_some() {
        this.name_type(name, id);
    }
    Ok(node_of_record(id, used))
}

/// Parses `struct-copy`. The node holds the constructor, the old structure, and fields and values.
fn structure_copy(this: &mut Expander, form: &Use) -> Read {
    let [name, old, changes @ ..] = form.parts() else { return Err(this.malformed(form)) };
    if let Some(change) = changes.iter().find(|it| it.list().is_some_and(|parts| parts.len() == 4))
    {
        return this.lacking(change.span, "#:parent in struct-copy");
    }
    let changes = pairs(changes).ok_or_else(|| this.malformed(form))?;
    this.distinct_names(changes.iter().map(|[field, _]| *field))?;
    let Context { environment, contracts, .. } = &this.context;
    if let Some(Binding::Type(id)) = this.binding(name)
        && environment.outward(this.module).any(|it| contracts.constructor(id, it).is_some())
    {
        return this.lacking(form.span, "struct-copy of a structure that has a contract");
    }
    let mut operands = vec![this.implied(this.name(name)?)?, this.expression(old)?];
    for [field, value] in changes {
        operands.extend([this.quoted(field, field.span.before())?, this.expression(value)?]);
    }
    this.tree.add(Kind::Operator(builtins::id("%struct-copy")?), form.span, operands)
}

impl Expander {
    fn options(&self, mut forms: &[Sexp]) -> Read<Options> {
        let mut options = Options::default();
        while let [option, rest @ ..] = forms {
            forms = rest;
            match (option.word(), rest) {
                ("#:transparent", _) => options.is_transparent = true,
                ("#:mutable", _) => options.are_all_mutable = true,
                ("#:authentic", _) => {}
                ("#:inspector", [Sexp { item: Item::Atom(Datum::Bool(false)), .. }, rest @ ..]) => {
                    options.is_transparent = true;
                    forms = rest;
                }
                ("#:constructor-name" | "#:extra-constructor-name", [name, rest @ ..]) => {
                    options.constructor = Some(self.name(name)?);
                    forms = rest;
                }
                (word, _) => {
                    return self.lacking(option.span, &format!("the option {word}"));
                }
            }
        }
        Ok(options)
    }

    fn fields(&self, forms: &[Sexp], options: &Options) -> Read<Vec<Field>> {
        let field = |(name, form): (Symbol, &Sexp)| {
            let is_mutable = match form.list() {
                Some([_, option]) if option.word() == "#:mutable" => true,
                Some([_]) | None => options.are_all_mutable,
                Some(_) => return self.lacking(form.span, "this option of a field"),
            };
            Ok(Field { name: name.plain(), is_mutable })
        };
        self.field_names(forms)?.into_iter().zip(forms).map(field).collect()
    }

    fn parent(&mut self, form: &Sexp, options: &Options) -> Read<RecordId> {
        let name = plain(self.name(form)?);
        let id = match self.binding(form) {
            Some(Binding::Type(id)) => id,
            Some(Binding::Builtin(_)) | None
                if form.word().starts_with("exn")
                    && builtins::exists(&format!("make-{}", name.symbol)) =>
            {
                let fields = ["message", "continuation-marks"].map(Symbol::new).into();
                let bare = RecordType::bare(name, name.span, RecordOrigin::Predefined);
                self.add_record_type(RecordType { fields, ..bare })?
            }
            _ => {
                return self.lacking(form.span, &format!("{} as a parent type", name.symbol));
            }
        };
        let parent = &self.tree.records[id];
        if parent.origin == RecordOrigin::Local {
            return self.lacking(form.span, "a parent type that is defined in a body");
        }
        if parent.origin == RecordOrigin::TopLevel
            && parent.is_transparent != options.is_transparent
        {
            return self.lacking(form.span, "a structure that is only partly transparent");
        }
        Ok(id)
    }
}
