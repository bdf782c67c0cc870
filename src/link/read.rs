//! From the text of a link to the program that it stands for.

use std::rc::Rc;

use super::fragment::{self, damaged};
use super::{Input, Link, NamedText, beside, last_part};
use crate::lang::{self, Argument, InputSource, Loader, Opener, Options};
use crate::machine::{Events, Limits, Model, Passing, Scoping};
use crate::syntax::{Checking, Diagnostic, LetterCase, Order, SourceFile, text};

impl Link {
    /// Reads a link from the text after its `#`. A field that is not known is passed over.
    pub fn parse(fragment: &str) -> Result<Link, Diagnostic> {
        let mut link = Link::default();
        let fields = fragment::read(fragment)?;
        if !fields.iter().any(|(key, _)| key == "program") {
            return Err(damaged("it has no program"));
        }
        for (key, value) in fields {
            link.set(&key, &value)?;
        }
        Ok(link)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Diagnostic> {
        let wrong = || damaged(&format!("its {key} cannot be `{}`", text::cut(value, 40)));
        match (key, value) {
            ("name", _) if last_part(value).is_empty() => {}
            ("name", _) => self.main.name = last_part(value).into(),
            ("program", _) => self.main.text = value.into(),
            ("file", _) => self.others.push(NamedText { name: value.into(), text: String::new() }),
            ("text", _) => self.others.last_mut().ok_or_else(wrong)?.text = value.into(),
            ("then", _) => self.further.push(value.into()),
            ("seed", _) => self.options.seed = Some(value.parse().map_err(|_| wrong())?),
            ("lang", _) => self.language = Some(lang::named(value).ok_or_else(wrong)?),
            ("arg", _) => self.arguments.push(Argument::parse(value)?),
            ("scope", "static") => self.options.scoping = Scoping::Static,
            ("scope", "dynamic") => self.options.scoping = Scoping::Dynamic,
            ("pass", "value") => self.options.passing = Some(Passing::Value),
            ("pass", "name") => self.options.passing = Some(Passing::Name),
            ("order", "left") => self.options.order = Order::LeftToRight,
            ("order", "right") => self.options.order = Order::RightToLeft,
            ("case", "folded") => self.options.case = LetterCase::Folded,
            ("types", "unchecked") => self.options.checking = Checking::Unchecked,
            ("input", _) => self.input = Input::Whole(value.into()),
            ("typed", _) => self.input = Input::Typed(value.into()),
            ("events", _) => {
                self.events =
                    Events::parse(&SourceFile::new("events", value)).map_err(|_| wrong())?
            }
            ("ticks", _) => self.events.most_ticks = Some(value.parse().map_err(|_| wrong())?),
            ("model", "env") => self.model = Model::Env,
            ("model", "subst") => self.model = Model::Subst,
            ("step", _) => self.step = value.parse().map_err(|_| wrong())?,
            ("scope" | "pass" | "order" | "case" | "types" | "model", _) => return Err(wrong()),
            _ => {}
        }
        Ok(())
    }

    /// A loader for the link's program. `elsewhere` opens any file that the link lacks.
    pub fn loader(&self, limits: Limits, elsewhere: Opener) -> Loader {
        let source = |file: &NamedText| SourceFile::new(&file.name, file.text.as_str());
        let file = source(&self.main);
        let own: Vec<_> = self.others.iter().map(source).chain([file.clone()]).collect();
        let open = move |asker: &SourceFile, path: &str| {
            let name = beside(&asker.name, path);
            let held = own.iter().find(|file| file.name == name);
            held.cloned().map_or_else(|| elsewhere(asker, path), Ok)
        };
        Loader {
            language: self.language.unwrap_or_else(|| lang::detect(&file)),
            file,
            further: self.further.clone(),
            arguments: self.arguments.clone(),
            options: Options { limits, ..self.options },
            open: Rc::new(open),
            events: self.events.clone(),
            input: match &self.input {
                Input::Whole(text) => InputSource::Text(text.as_str().into()),
                Input::Typed(_) => InputSource::OnDemand,
            },
        }
    }

    /// The lines that the run is to be given at its start.
    pub fn typed_lines(&self) -> impl Iterator<Item = &str> {
        match &self.input {
            Input::Whole(_) => "".lines(),
            Input::Typed(lines) => lines.lines(),
        }
    }
}
