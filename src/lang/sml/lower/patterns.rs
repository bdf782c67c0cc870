//! Patterns: what the machine fits values to, and the text that terms show.

use super::{Lower, Lowering};
use crate::lang::sml::meaning::{Constructor, Representation};
use crate::lang::sml::parse::Associativity;
use crate::lang::sml::parse::ast::{Fields, Identifier, Pat, Pattern, tuple};
use crate::syntax::{
    Datum, Diagnostic, Items, Name, NodeId, Pattern as TreePattern, Patterns, Piece, Span, Symbol,
};

/// How tightly a pattern must bind to stand without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PatternPlace {
    Anywhere,
    /// As an operand of an operator with this precedence.
    Operand(u8),
    Application,
    Atom,
}

/// All of a clause but its body.
pub struct Head {
    pub patterns: Patterns,
    pub variables: Vec<Name>,
    /// The variables of the local exceptions that the patterns mention.
    pub mentions: Vec<NodeId>,
}

/// The patterns of one clause, as far as they have been lowered.
struct Fitting<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// The variables as they are spelt, in slot order.
    variables: Vec<Name>,
    repeats: Vec<(Name, usize)>,
    mentions: Vec<NodeId>,
    text: Vec<Piece>,
}

impl Lowering<'_> {
    pub(super) fn patterns<'p>(
        &mut self,
        patterns: impl IntoIterator<Item = &'p Pattern>,
        place: PatternPlace,
    ) -> Lower<Head> {
        let mut fitting = Fitting {
            lowering: self,
            variables: vec![],
            repeats: vec![],
            mentions: vec![],
            text: vec![],
        };
        let (mut each, mut written) = (vec![], vec![]);
        for pattern in patterns {
            each.push(fitting.annotated(pattern, pattern.span, place)?);
            written.push(std::mem::take(&mut fitting.text));
        }
        let Fitting { variables, repeats, mentions, .. } = fitting;
        let variables = variables.into_iter().map(|name| self.binder(name)).collect();
        let patterns = Patterns { each, written, repeats, ..Patterns::default() };
        Ok(Head { patterns, variables, mentions })
    }

    /// The variable that a pattern is, if it is nothing more.
    pub(super) fn lone_variable(&self, pattern: &Pattern) -> Option<Name> {
        match &pattern.form {
            Pat::Typed(inner, _) => self.lone_variable(inner),
            Pat::Name(name) if self.constructor_of(name).is_none() => {
                Some(self.binder(name.unqualified()))
            }
            _ => None,
        }
    }

    pub(super) fn constructor_of(&self, name: &Identifier) -> Option<std::rc::Rc<Constructor>> {
        self.meaning(name)?.constructor().cloned()
    }
}

impl Fitting<'_, '_> {
    fn say(&mut self, text: impl Into<String>) {
        self.text.push(Piece::Text(text.into()));
    }

    fn bracketed<T>(
        &mut self,
        is_needed: bool,
        lower: impl FnOnce(&mut Self) -> Lower<T>,
    ) -> Lower<T> {
        self.say(if is_needed { "(" } else { "" });
        let lowered = lower(self)?;
        self.say(if is_needed { ")" } else { "" });
        Ok(lowered)
    }

    /// Lowers a pattern, with the type annotation that the checker has kept for `key`, if any.
    fn annotated(
        &mut self,
        pattern: &Pattern,
        key: Span,
        place: PatternPlace,
    ) -> Lower<TreePattern> {
        let is_typed_already = key == pattern.span && matches!(pattern.form, Pat::Typed(..));
        let Some(words) = self
            .lowering
            .findings
            .annotations
            .get(&self.lowering.site(key))
            .filter(|_| !is_typed_already)
        else {
            return self.pattern(pattern, place);
        };
        self.bracketed(place > PatternPlace::Anywhere, |this| {
            let shape = this.pattern(pattern, PatternPlace::Operand(0))?;
            this.say(format!(" : {words}"));
            Ok(shape)
        })
    }

    fn pattern(&mut self, pattern: &Pattern, place: PatternPlace) -> Lower<TreePattern> {
        match &pattern.form {
            Pat::Wildcard => {
                self.say("_");
                Ok(TreePattern::Anything)
            }
            Pat::Literal(datum) => {
                self.say(self.lowering.tree.sources.text(pattern.span).to_string());
                Ok(self.literal(datum))
            }
            Pat::Name(name) => match self.lowering.constructor_of(name).as_deref() {
                Some(Constructor { making: Representation::Constant(datum), .. }) => {
                    self.say_constructor(name)?;
                    Ok(self.literal(datum))
                }
                Some(Constructor { making: Representation::Local { .. }, .. }) => {
                    self.say_constructor(name).map(TreePattern::ValueOf)
                }
                _ => Ok(self.variable(name)),
            },
            Pat::Apply(name, argument) => {
                self.bracketed(place > PatternPlace::Application, |this| {
                    let child = this.say_constructor(name)?;
                    this.say(" ");
                    let argument = this.pattern(argument, PatternPlace::Atom)?;
                    this.constructed(name, child, argument)
                })
            }
            Pat::Infix(name, operands) => self.infix(name, operands, place, pattern.span),
            Pat::Record(fields) => self.record(fields, pattern.span),
            Pat::PartOfRecord(fields) => {
                self.say("{");
                let shapes = self.labelled(fields)?;
                self.say(if fields.is_empty() { "...}" } else { ", ...}" });
                Ok(TreePattern::Fields(shapes))
            }
            Pat::List(items) => {
                Ok(TreePattern::List(only(self.between(["[", ", ", "]"], items)?), None))
            }
            Pat::Vector(items) => {
                Ok(TreePattern::Vector(only(self.between(["#[", ", ", "]"], items)?)))
            }
            Pat::Or(alternatives) => {
                Ok(TreePattern::AnyOf(self.between(["(", " | ", ")"], alternatives)?))
            }
            Pat::As(name, inner) => self.bracketed(place > PatternPlace::Anywhere, |this| {
                let whole = this.variable(name);
                this.say(" as ");
                Ok(TreePattern::AllOf(vec![whole, this.pattern(inner, PatternPlace::Anywhere)?]))
            }),
            Pat::Typed(inner, written) => self.annotated(inner, written.span, place),
        }
    }

    /// The name that terms have for a constructor, unless it is a local exception.
    fn spelling(&self, name: &Identifier) -> Option<&'static str> {
        let constructor = self.lowering.constructor_of(name)?;
        let is_local = matches!(constructor.making, Representation::Local { .. });
        (!is_local).then(|| self.lowering.spelling(&constructor).as_str())
    }

    /// Writes a constructor. For a local exception, gives the index of the clause's child for it.
    fn say_constructor(&mut self, name: &Identifier) -> Lower<usize> {
        let child = self.mentions.len();
        match self.spelling(name) {
            Some(spelling) if self.lowering.fixities.of(spelling).is_some() => {
                self.say(format!("op {spelling}"))
            }
            Some(spelling) => self.say(spelling),
            None => {
                self.mentions.push(self.lowering.name(name)?);
                self.text.push(Piece::Child(child));
            }
        }
        Ok(child)
    }

    fn literal(&mut self, datum: &Datum) -> TreePattern {
        TreePattern::Literal(self.lowering.tree.add_constant(datum.clone()))
    }

    /// Lowers a variable. Only the alternatives of an or-pattern can repeat a variable.
    fn variable(&mut self, identifier: &Identifier) -> TreePattern {
        let name = identifier.unqualified();
        let earlier = self.variables.iter().position(|it| it.symbol == name.symbol);
        let slot = earlier.unwrap_or(self.variables.len());
        match earlier {
            Some(_) => self.repeats.push((name, slot)),
            None => self.variables.push(name),
        }
        self.text.push(Piece::Variable(slot));
        TreePattern::Variable(slot)
    }

    fn between<'p>(
        &mut self,
        [open, separator, close]: [&str; 3],
        parts: impl IntoIterator<Item = &'p Pattern>,
    ) -> Lower<Vec<TreePattern>> {
        self.say(open);
        let part = |(index, part)| {
            self.say(if index > 0 { separator } else { "" });
            self.pattern(part, PatternPlace::Anywhere)
        };
        let shapes = parts.into_iter().enumerate().map(part).collect();
        self.say(close);
        shapes
    }

    fn labelled(&mut self, fields: &Fields<Pattern>) -> Lower<Fields<TreePattern>> {
        let field = |(index, (label, field)): (usize, &(Symbol, Pattern))| {
            self.say(format!("{}{label} = ", if index > 0 { ", " } else { "" }));
            Ok((*label, self.pattern(field, PatternPlace::Anywhere)?))
        };
        fields.iter().enumerate().map(field).collect()
    }

    fn record(&mut self, fields: &Fields<Pattern>, span: Span) -> Lower<TreePattern> {
        if fields.is_empty() {
            self.say("()");
            return Ok(self.literal(&Datum::Void));
        }
        let labels = || fields.iter().map(|&(label, _)| label);
        if crate::lang::sml::types::is_tuple(labels()) {
            let parts = self.between(["(", ", ", ")"], fields.iter().map(|(_, field)| field))?;
            return self.of_fields(labels().zip(parts).collect(), span);
        }
        self.say("{");
        let shapes = self.labelled(fields)?;
        self.say("}");
        self.of_fields(shapes, span)
    }

    fn of_fields(&mut self, mut fields: Fields<TreePattern>, span: Span) -> Lower<TreePattern> {
        fields.sort_by_cached_key(|&(label, _)| crate::lang::sml::types::label_order(label));
        let (labels, shapes): (Vec<_>, _) = fields.into_iter().unzip();
        Ok(TreePattern::Variant(self.lowering.record_type(&labels, span)?, shapes))
    }

    fn infix(
        &mut self,
        name: &Identifier,
        operands: &[Pattern; 2],
        place: PatternPlace,
        span: Span,
    ) -> Lower<TreePattern> {
        // Terms have the fixities that are in force at the end of the program.
        let infix = self.spelling(name).and_then(|it| Some((it, self.lowering.fixities.of(it)?)));
        let child = self.mentions.len();
        let parts = match infix {
            Some((spelling, fixity)) => {
                self.bracketed(place > PatternPlace::Operand(fixity.precedence), |this| {
                    let at = |side| PatternPlace::Operand(fixity.of_operand(side));
                    let left = this.pattern(&operands[0], at(Associativity::Left))?;
                    this.say(format!(" {spelling} "));
                    Ok(vec![left, this.pattern(&operands[1], at(Associativity::Right))?])
                })?
            }
            None => self.bracketed(place > PatternPlace::Application, |this| {
                this.say_constructor(name)?;
                this.between([" (", ", ", ")"], operands)
            })?,
        };
        let pair = self.of_fields(tuple(parts), span)?;
        self.constructed(name, child, pair)
    }

    fn constructed(
        &mut self,
        name: &Identifier,
        child: usize,
        argument: TreePattern,
    ) -> Lower<TreePattern> {
        let making =
            self.lowering.constructor_of(name).map(|constructor| constructor.making.clone());
        match (making, argument) {
            (Some(Representation::Record(record)), argument) => {
                Ok(TreePattern::Variant(record, vec![argument]))
            }
            (Some(Representation::Local { .. }), argument) => {
                Ok(TreePattern::Record(child, vec![argument]))
            }
            (Some(Representation::Ref), argument) => Ok(TreePattern::Box(argument.into())),
            (Some(Representation::Cons), TreePattern::Anything) => Ok(TreePattern::List(
                only(vec![TreePattern::Anything]),
                Some(TreePattern::Anything.into()),
            )),
            (Some(Representation::Cons), TreePattern::Variant(_, mut parts))
                if parts.len() == 2 =>
            {
                let tail = parts.pop().map(Box::new);
                Ok(TreePattern::List(only(parts), tail))
            }
            _ => {
                let what = format!("{name} without a pair in its pattern");
                Err(Diagnostic::unsupported(&what).at(&self.lowering.tree.sources, name.span))
            }
        }
    }
}

fn only(items: Vec<TreePattern>) -> Items {
    Items { before: items, ..Items::default() }
}
