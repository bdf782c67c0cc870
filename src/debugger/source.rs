//! What a session was made from, so that it can be handed on as a link or a page.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::run::Run;
use crate::lang::{self, InputSource, Loader};
use crate::link::{self, Input, Link, NamedText};
use crate::machine::Events;
use crate::syntax::SourceFile;

pub struct Source {
    /// A loader that records in `opened` each file that it opens.
    pub loader: Loader,
    /// The files opened, in the order in which they were asked for.
    opened: Rc<RefCell<Vec<Opened>>>,
}

/// A file that the program has loaded or read.
struct Opened {
    /// The name of the file that asked for it.
    asker: String,
    /// The path, as the asker wrote it.
    path: String,
    file: Rc<SourceFile>,
}

impl Source {
    pub fn of(loader: &Loader) -> Source {
        let opened = Rc::<RefCell<Vec<Opened>>>::default();
        let (log, open) = (opened.clone(), loader.open.clone());
        let open_and_note = move |asker: &SourceFile, path: &str| {
            let file = open(asker, path)?;
            let note = Opened { asker: asker.name.clone(), path: path.into(), file: file.clone() };
            log.borrow_mut().push(note);
            Ok(file)
        };
        Source { loader: Loader { open: Rc::new(open_and_note), ..loader.clone() }, opened }
    }

    /// A link to the user's place in `run`, which was made from this source.
    pub fn link(&self, run: &Run, events: Events) -> Link {
        let log = run.loaded().program.input.log();
        // Batch mode has nobody to ask for input, but whoever opens the link can be asked.
        let is_whole = log.is_closed && !matches!(self.loader.input, InputSource::Nothing);
        let text = log.text.iter().collect();
        let input = if is_whole { Input::Whole(text) } else { Input::Typed(text) };
        Link { input, events, model: run.model(), step: run.step(), ..self.link_to_start() }
    }

    /// A link to a program that cannot run, with the files that are read before the error is found.
    pub fn link_to_error(loader: &Loader) -> Link {
        let source = Source::of(loader);
        let _known_error = source.loader.load();
        source.link_to_start()
    }

    fn link_to_start(&self) -> Link {
        let Loader { file, further, language, arguments, options, .. } = &self.loader;
        let main = NamedText { name: link::last_part(&file.name).into(), text: file.text.clone() };
        let is_evident = lang::detect(file).traits().name == language.traits().name;
        Link {
            others: self.other_files(&main.name),
            further: further.clone(),
            main,
            language: (!is_evident).then_some(*language),
            arguments: arguments.clone(),
            options: *options,
            ..Link::default()
        }
    }

    /// The opened files, each named by the path that the program took to it, not its place on disk.
    fn other_files(&self, main_name: &str) -> Vec<NamedText> {
        let mut names_in_link =
            HashMap::from_iter([(self.loader.file.name.clone(), main_name.into())]);
        let mut others: Vec<NamedText> = vec![];
        for Opened { asker, path, file } in self.opened.borrow().iter() {
            let asker: &String = names_in_link.get(asker).unwrap_or(asker);
            let name = link::beside(asker, path);
            names_in_link.entry(file.name.clone()).or_insert(name.clone());
            if name != main_name && others.iter().all(|other| other.name != name) {
                others.push(NamedText { name, text: file.text.clone() });
            }
        }
        others
    }
}
