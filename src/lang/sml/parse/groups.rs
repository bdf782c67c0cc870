//! The files of a CM group, in the order that they need.
//!
//! A group lists its files in any order. A file that names a structure, a signature or a functor
//! comes after the file that declares it, so `main.sml`, which calls `Half.half`, follows `half.sml`.
//! The groups that a group lists come before all its own files, and each is loaded once.

use std::collections::BTreeMap;

use super::ast::Declaration;
use super::description::{self, Member, Word};
use super::mentions::Module;
use super::{Mentions, Parse, Parser};
use crate::lang::Opener;
use crate::syntax::{Diagnostic, FileId, Span};

/// For each anchor, as the `lib` of `$lib/a.cm`, a file and the path from it to the anchor's folder.
type Anchors = BTreeMap<&'static str, (FileId, String)>;

pub(super) struct Groups<'p, 'a> {
    parser: &'p mut Parser<'a>,
    open: &'p Opener,
    /// The groups that are being loaded, outermost first, and those that have been.
    begun: Vec<FileId>,
    loaded: Vec<FileId>,
    /// The files that declare each module, in the groups that have been loaded.
    declarers: BTreeMap<Module, Vec<FileId>>,
}

struct Source {
    file: FileId,
    declarations: Vec<Declaration>,
    mentions: Mentions,
    is_added: bool,
}

impl<'p, 'a> Groups<'p, 'a> {
    pub fn new(parser: &'p mut Parser<'a>, open: &'p Opener) -> Self {
        Groups { parser, open, begun: vec![], loaded: vec![], declarers: BTreeMap::new() }
    }

    /// Adds to `program` the declarations of the group that `file` describes.
    pub fn add(mut self, program: &mut Vec<Declaration>, file: FileId) -> Parse<()> {
        self.group(program, file, &Anchors::new())
    }

    fn group(
        &mut self,
        program: &mut Vec<Declaration>,
        file: FileId,
        anchors: &Anchors,
    ) -> Parse<()> {
        let description = description::read(self.parser.tree, file)?;
        let mut sources = vec![];
        self.begun.push(file);
        for member in description.members.iter().filter(|it| !is_of_smlnj(it.path.text)) {
            let span = member.path.span;
            let file = self.open(member.path, anchors)?;
            if !description::is_one(member.path.text) {
                sources.push(self.source(file)?);
            } else if let Some(first) = self.begun.iter().position(|&it| it == file) {
                return Err(self.cycle("groups", &self.begun[first..], span));
            } else if !self.loaded.contains(&file) {
                let anchors = self.with_anchors_of(member, anchors)?;
                self.group(program, file, &anchors)?;
            }
        }
        self.loaded.extend(self.begun.pop());

        let own = self.declarers_among(&sources)?;
        // CM runs only the files that the exported modules need.
        let is_exported =
            |module: &Module| description.exports.as_ref().is_none_or(|all| all.contains(module));
        for index in 0..sources.len() {
            if sources[index].mentions.declared.iter().any(is_exported) {
                self.add_in_order(program, &mut sources, &own, &mut vec![index])?;
            }
        }
        for (module, index) in own.into_iter().filter(|&(_, it)| sources[it].is_added) {
            self.declarers.entry(module).or_default().push(sources[index].file);
        }
        Ok(())
    }

    /// Parses one file of a group. No fixity passes from one such file to another.
    fn source(&mut self, file: FileId) -> Parse<Source> {
        let parser = &mut *self.parser;
        let fixities = std::mem::take(&mut parser.fixities);
        let outer = std::mem::take(&mut parser.mentions);
        let declarations = parser.in_file(file, |parser| {
            let declarations = parser.declarations()?;
            match parser.tokens.class() {
                None => Ok(declarations),
                Some(_) => Err(parser.tokens.expected("a declaration, in a file of a CM group,")),
            }
        })?;
        parser.fixities = fixities;
        let mentions = std::mem::replace(&mut parser.mentions, outer);
        parser.mentions.all.extend(&mentions.all);
        Ok(Source { file, declarations, mentions, is_added: false })
    }

    /// The index of the source that declares each module.
    fn declarers_among(&self, sources: &[Source]) -> Parse<BTreeMap<Module, usize>> {
        let mut declarers = BTreeMap::new();
        for (index, source) in sources.iter().enumerate() {
            for &module in &source.mentions.declared {
                if let Some(other) = declarers.insert(module, index).filter(|&it| it != index) {
                    let [one, other] = [other, index].map(|it| self.name_of(sources[it].file));
                    let message = format!("both {one} and {other} declare {}", module.1);
                    return Err(self.parser.tree.error(Span::new(source.file, 0..0), message));
                }
            }
        }
        Ok(declarers)
    }

    /// Adds the last source of `way`, after those that it needs. Each source of `way` needs the next.
    fn add_in_order(
        &self,
        program: &mut Vec<Declaration>,
        sources: &mut [Source],
        own: &BTreeMap<Module, usize>,
        way: &mut Vec<usize>,
    ) -> Parse<()> {
        let Some(&index) = way.last().filter(|&&it| !sources[it].is_added) else {
            return Ok(());
        };
        let free = sources[index].mentions.all.iter().filter_map(|(&it, at)| Some(((*at)?, it)));
        for (span, module) in BTreeMap::from_iter(free) {
            let Some(&needed) = own.get(&module).filter(|&&needed| needed != index) else {
                self.require_one_declarer(module, span)?;
                continue;
            };
            if let Some(first) = way.iter().position(|&it| it == needed) {
                let files = Vec::from_iter(way[first..].iter().map(|&it| sources[it].file));
                return Err(self.cycle("files", &files, span));
            }
            way.push(needed);
            self.add_in_order(program, sources, own, way)?;
            way.pop();
        }
        sources[index].is_added = true;
        program.append(&mut sources[index].declarations);
        Ok(())
    }

    /// All groups share one scope here, so a name that two have declared might mean the wrong one.
    fn require_one_declarer(&self, module: Module, span: Span) -> Parse<()> {
        let Some([one, other, ..]) = self.declarers.get(&module).map(Vec::as_slice) else {
            return Ok(());
        };
        let [one, other] = [one, other].map(|&file| self.name_of(file));
        let what = format!("using {}, which both {one} and {other} declare,", module.1);
        Err(self.parser.lacking(span, &what))
    }

    /// The error for `files` that each need the next, while the last needs the first at `span`.
    fn cycle(&self, what: &str, files: &[FileId], span: Span) -> Diagnostic {
        let names = Vec::from_iter(files.iter().chain(&files[..1]).map(|&it| self.name_of(it)));
        let message = format!("these {what} need each other: {}", names.join(" → "));
        self.parser.tree.error(span, message).help("move what they share to a file of its own")
    }

    fn name_of(&self, file: FileId) -> &str {
        &self.parser.tree.sources.file(file).name
    }

    fn open(&mut self, path: Word, anchors: &Anchors) -> Parse<FileId> {
        let (from, relative) = self.resolved(path, anchors)?;
        let (open, from) = (self.open.clone(), self.parser.tree.sources.file(from).clone());
        let open: Opener = std::rc::Rc::new(move |_, path| open(&from, path));
        self.parser.open(&open, &relative, path.span)
    }

    /// `anchors`, with those that `member` binds.
    fn with_anchors_of(&mut self, member: &Member, anchors: &Anchors) -> Parse<Anchors> {
        let mut all = anchors.clone();
        for &(name, folder) in &member.anchors {
            all.insert(name, self.resolved(folder, anchors)?);
        }
        Ok(all)
    }

    /// A file, and the way from it to `path`, which may start at an anchor.
    fn resolved(&mut self, path: Word, anchors: &Anchors) -> Parse<(FileId, String)> {
        let Some(anchored) = path.text.strip_prefix('$') else {
            return Ok((path.span.file, path.text.into()));
        };
        let (anchor, rest) = anchored.split_once('/').unwrap_or((anchored, "."));
        let folder =
            anchors.get(anchor).cloned().or_else(|| self.configured(anchor, path.span.file));
        let Some((from, folder)) = folder else {
            let error =
                self.parser.tree.error(path.span, format!("nothing says where ${anchor} is"));
            return Err(
                error.help(format!("put the line `{anchor} FOLDER` in a file called pathconfig"))
            );
        };
        Ok((from, format!("{folder}/{rest}")))
    }

    /// The folder that the nearest `pathconfig` gives to an anchor. A course hands that file out
    /// with its libraries, above the homework's folder or in a `lib` there.
    fn configured(&self, anchor: &str, file: FileId) -> Option<(FileId, String)> {
        const MOST_LEVELS: usize = 5;
        let above = (0..MOST_LEVELS).map(|level| format!("./{}", "../".repeat(level)));
        above.flat_map(|folder| [folder.clone(), folder + "lib/"]).find_map(|folder| {
            let from = self.parser.tree.sources.file(file);
            let config = (self.open)(from, &format!("{folder}pathconfig")).ok()?;
            let mut lines = config.text.lines().filter_map(|it| it.trim().split_once([' ', '\t']));
            let value = lines.find(|&(name, _)| name == anchor)?.1.trim();
            Some((file, if value.starts_with('/') { value.into() } else { folder + value }))
        })
    }
}

/// Whether a path is that of a library which comes with SML/NJ, such as `$/basis.cm`.
fn is_of_smlnj(path: &str) -> bool {
    ["$/", "$SMLNJ-", "$smlnj/", "$basis.cm/"].iter().any(|start| path.starts_with(start))
}
