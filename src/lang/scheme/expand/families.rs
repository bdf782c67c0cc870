//! The table of forms, gathered from the files that parse them.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::{
    Export, Form, bodies, checks, conditionals, contracts, control, datatypes, evaluated, lets,
    loops, macros, matches, modules, procedures, provide, quotation, record, require,
    several_values, shorthands, signatures, sllgen, structures, suites, teachpacks,
};

const FAMILIES: &[&[Form]] = &[
    bodies::FORMS,
    checks::FORMS,
    conditionals::FORMS,
    contracts::FORMS,
    control::FORMS,
    datatypes::FORMS,
    evaluated::FORMS,
    lets::FORMS,
    loops::FORMS,
    macros::FORMS,
    matches::FORMS,
    modules::FORMS,
    procedures::FORMS,
    provide::FORMS,
    quotation::FORMS,
    record::FORMS,
    require::FORMS,
    several_values::FORMS,
    shorthands::FORMS,
    signatures::FORMS,
    sllgen::FORMS,
    structures::FORMS,
    suites::FORMS,
    teachpacks::FORMS,
];

impl Form {
    fn named(name: &str) -> Option<&'static Form> {
        static INDEX: LazyLock<HashMap<&str, &Form>> = LazyLock::new(|| {
            let rows = FAMILIES.iter().copied().flatten();
            rows.flat_map(|row| row.names.split_whitespace().map(move |name| (name, row))).collect()
        });
        INDEX.get(name).copied()
    }

    pub fn of(keyword: Export) -> Option<&'static Form> {
        Form::named(keyword.name).filter(|form| (form.is_meant_by)(keyword))
    }
}

/// Whether a word is coloured as a keyword. Checks and shorthands such as `time` are not, since
/// their names are as often those of variables.
pub fn is_keyword(word: &str) -> bool {
    let is_in = |family: &[Form]| family.iter().any(|it| it.names.split(' ').any(|it| it == word));
    Form::named(word).is_some()
        && !is_in(checks::FORMS)
        && !is_in(shorthands::FORMS)
        && !is_in(signatures::FORMS)
}
