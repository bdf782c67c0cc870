//! Files that two languages may claim. A `.sml` file was once always the course's untyped ML.
//!
//! | Standard ML | Untyped ML | The file runs as |
//! |---|---|---|
//! | Whatever it says | Cannot read it | Standard ML |
//! | Refuses it | Reads it | Untyped ML, with a note |
//! | Accepts it | Reads it, with the same meaning | Untyped ML, whose steps it has always had |
//! | Accepts it | Reads it otherwise, as it does `val a = 1 and b = 2` | Standard ML |

use std::rc::Rc;

use super::Loaded;
use crate::syntax::occurrences::Use;
use crate::syntax::{Diagnostic, FileId, Problem, SourceFile};

type Reading = Result<Loaded, Diagnostic>;

pub fn choose(newer: Reading, older: Reading) -> Reading {
    let Ok(mut older) = older else { return newer };
    match newer {
        Ok(newer) if !have_one_meaning(&newer, &older) => return Ok(newer),
        Ok(newer) => Rc::make_mut(&mut older.program).tree.typing = newer.tree().typing.clone(),
        // It is an option that the newer language lacks, and nothing is wrong with the file.
        Err(error) if error.problem == Problem::Unsupported && error.place.is_none() => {}
        Err(error) => {
            let line = |(file, offset): (&Rc<SourceFile>, usize)| file.position(offset).line;
            let place =
                error.place_to_mend().map_or(String::new(), |at| format!("on line {}, ", line(at)));
            let title = older.language.traits().title;
            let remark = format!(
                "this runs as {title}, since it is not well typed: {place}{}",
                error.message
            );
            Rc::make_mut(&mut older.program).tree.remarks.push(remark);
        }
    }
    Ok(older)
}

fn have_one_meaning(newer: &Loaded, older: &Loaded) -> bool {
    let is_closed = older.survey(|survey| survey.all()).iter().all(|it| it.usage != Use::Free);
    // A remark says that a type error has been let through.
    is_closed
        && newer.tree().remarks.is_empty()
        && newer.language.agrees_with_forerunner(&newer.tree().sources.file(FileId::MAIN).text)
}
