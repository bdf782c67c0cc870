//! From a link to its text.

use super::{Input, Link, fragment};
use crate::lang::Argument;
use crate::machine::{Model, Passing, Scoping};
use crate::syntax::{Checking, LetterCase, Order};

impl Link {
    /// The whole link, where `base` is the address of the page.
    pub fn address(&self, base: &str) -> String {
        let page = base.split_once('#').map_or(base, |(page, _)| page);
        let fields = self.fields().into_iter().map(|(key, value)| (key.into(), value));
        fragment::write(page, fields.collect())
    }

    /// The part of the link after the `#`.
    pub fn fragment(&self) -> String {
        self.address("").split_off(1)
    }

    /// The link's fields. One that would only give the default is left out.
    fn fields(&self) -> Vec<(&'static str, String)> {
        let mut fields =
            vec![("name", self.main.name.clone()), ("program", self.main.text.clone())];
        for file in &self.others {
            fields.extend([("file", file.name.clone()), ("text", file.text.clone())]);
        }
        fields.extend(self.further.iter().map(|path| ("then", path.clone())));
        fields.extend(self.options.seed.map(|seed| ("seed", seed.to_string())));
        fields.extend(self.language.map(|language| ("lang", language.traits().name.into())));
        fields.extend(self.arguments.iter().map(|each| ("arg", Argument::to_string(each))));
        let settings = [
            (self.options.scoping == Scoping::Dynamic, "scope", "dynamic"),
            (self.options.passing == Some(Passing::Value), "pass", "value"),
            (self.options.passing == Some(Passing::Name), "pass", "name"),
            (self.options.order == Order::RightToLeft, "order", "right"),
            (self.options.case == LetterCase::Folded, "case", "folded"),
            (self.options.checking == Checking::Unchecked, "types", "unchecked"),
        ];
        let in_force = settings.into_iter().filter(|&(holds, ..)| holds);
        fields.extend(in_force.map(|(_, key, word)| (key, word.into())));
        match &self.input {
            Input::Whole(text) => fields.push(("input", text.clone())),
            Input::Typed(lines) if lines.is_empty() => {}
            Input::Typed(lines) => fields.push(("typed", lines.clone())),
        }
        if !self.events.is_endless() && self.events.count() > 0 {
            fields.push(("events", self.events.to_string()));
        }
        fields.extend(self.events.most_ticks.map(|ticks| ("ticks", ticks.to_string())));
        if self.model == Model::Subst {
            fields.push(("model", "subst".into()));
        }
        // Even step 0 is written, so that there is a number to change by hand.
        fields.push(("step", self.step.to_string()));
        fields
    }
}
