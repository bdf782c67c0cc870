//! Two editors, an outside writer and kills, played against each other at random.

use std::fs;
use std::path::PathBuf;

use crate::{fuzz_cases, loader};
use stepex::files::Origin;
use stepex::tui::document::{Document, Overwrite, SaveError};

const MOVES: usize = 60;

struct Game {
    folder: tempfile::TempDir,
    random: fastrand::Rng,
    editors: [Option<Document>; 2],
    /// The count of edits. Each adds a line with its number, by which it is recognised later.
    lines_written: usize,
    /// The lines that were typed, and have not been saved.
    unsaved: Vec<String>,
    questions: usize,
}

impl Game {
    fn file(&self) -> PathBuf {
        self.folder.path().join("p.scm")
    }

    fn on_disk(&self) -> String {
        fs::read_to_string(self.file()).unwrap()
    }

    fn new_line(&mut self) -> String {
        self.lines_written += 1;
        format!("<{}>\n", self.lines_written)
    }

    fn open(&mut self) -> Document {
        let origin = Origin { path: Some(self.file()), ..Origin::default() };
        let drafts = self.folder.path().join("drafts");
        let mut document = Document::new(loader("scm", &self.on_disk()), origin, Some(drafts));
        if let Some(leftover) =
            document.recoverable().into_iter().next().filter(|_| self.random.bool())
        {
            document.recover(&leftover).unwrap();
        }
        document
    }

    fn write_from_outside(&mut self) {
        let text = self.on_disk() + &self.new_line();
        fs::write(self.file(), text).unwrap();
    }

    fn save(&mut self, document: &mut Document) {
        let before = self.on_disk();
        match document.save(None, Overwrite::Ask) {
            Ok(_) => assert!(self.on_disk().contains(&before), "{before} was lost unasked"),
            Err(SaveError::WouldOverwrite { theirs, .. }) => {
                self.questions += 1;
                assert_eq!(self.on_disk(), before);
                // An answer is about the text that was there when the question was asked.
                let is_answer_late = self.random.bool();
                if is_answer_late {
                    self.write_from_outside();
                }
                assert_eq!(document.save(None, Overwrite::Only(theirs)).is_err(), is_answer_late);
            }
            Err(_) => panic!("the save failed"),
        }
        let saved = self.on_disk();
        self.unsaved.retain(|line| !saved.contains(line));
    }

    fn play(&mut self) {
        let seat = self.random.usize(0..2);
        let mut document = self.editors[seat].take().unwrap_or_else(|| self.open());
        match self.random.u8(0..8) {
            0..3 => {
                let (line, end) = (self.new_line(), document.buffer.rope().len_bytes());
                document.buffer.replace(end..end, &line);
                self.unsaved.push(line);
            }
            3..5 => self.save(&mut document),
            5 => _ = document.check_disk(),
            6 => self.write_from_outside(),
            // A kill: the document is dropped, with no chance to tidy up.
            _ => return,
        }
        document.keep_draft().unwrap();
        self.editors[seat] = Some(document);
    }

    fn check_drafts(&self) {
        let entries = fs::read_dir(self.folder.path().join("drafts")).into_iter().flatten();
        let drafts: String =
            entries.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
        for line in &self.unsaved {
            assert!(drafts.contains(line), "{line} is in no draft");
        }
    }
}

#[test]
fn no_saved_text_goes_unasked_and_every_unsaved_one_is_in_a_draft() {
    let mut questions = 0;
    for seed in fuzz_cases(40) {
        let mut game = Game {
            folder: tempfile::tempdir().unwrap(),
            random: fastrand::Rng::with_seed(seed),
            editors: [None, None],
            lines_written: 0,
            unsaved: vec![],
            questions: 0,
        };
        fs::write(game.file(), "").unwrap();
        for _ in 0..MOVES {
            game.play();
            game.check_drafts();
        }
        questions += game.questions;
    }
    assert!(questions > 40, "the rivals hardly met");
}
