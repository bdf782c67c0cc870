//! WXME, the format in which DrRacket saves a program that has more than text in it.
//!
//! A file lists its classes of *snip*, and then holds an editor: some styles, and a row of snips. A
//! snip is a run of text, a picture, a fraction, or a box with an editor of its own. The importer
//! gives plain text and the pictures, and in the text each part that is not text has a stand-in:
//!
//! | Snip | Text |
//! |---|---|
//! | A comment box | Its lines, each after `; ` |
//! | A fraction | `1/4` |
//! | A picture | `⟨picture 1: 40×30⟩` |
//! | Any other | `⟨DrRacket's xml-snip⟩`, which is refused if the run reaches it |

mod stream;
mod text;

use foldhash::{HashMap, HashSet};

use crate::picture::{Pasted, Point};
use crate::syntax::MAX_SOURCE_BYTES;
use stream::{DAMAGED, Read, Stream, real};
use text::Text;

const READER: &[u8] = b"#reader(lib\"read.ss\"\"wxme\")";
const DEEPEST_BOX: usize = 100;

pub struct Imported {
    pub text: String,
    pub pictures: Vec<Pasted>,
}

pub fn is_wxme(bytes: &[u8]) -> bool {
    bytes.starts_with(READER) || bytes.starts_with(b"WXME0")
}

pub fn import(bytes: &[u8]) -> Result<Imported, &'static str> {
    let rest = bytes.strip_prefix(READER).unwrap_or(bytes);
    let (mark, rest) = rest.split_at_checked("WXME0108 ##".len()).ok_or(DAMAGED)?;
    let version = (8..=11).find(|version| mark == format!("WXME01{version:02} ##").as_bytes());
    let version = version.ok_or(
        "DrRacket saved it in a version of its format other than 0108 to 0111: \
         use File > Save Other > Save Definitions As Text",
    )?;
    let mut importer = Importer {
        stream: Stream::new(rest),
        version,
        classes: vec![],
        data_classes: vec![],
        style_lists: HashSet::default(),
        pictures: vec![],
        tokens: HashMap::default(),
        bytes_made: 0,
    };
    importer.read_classes()?;
    let text = importer.editor(0)?;
    Pasted::check_size(&importer.pictures)?;
    Ok(Imported { text, pictures: importer.pictures })
}

struct Importer<'a> {
    stream: Stream<'a>,
    version: u8,
    /// The name and the version of each class of snip.
    classes: Vec<(String, usize)>,
    data_classes: Vec<String>,
    /// The lists of styles that have been read. Editors that share one give only its number.
    style_lists: HashSet<usize>,
    pictures: Vec<Pasted>,
    /// The token of each picture, by its bytes, so that one which is pasted twice is one picture.
    tokens: HashMap<Vec<u8>, String>,
    /// A string can be used again and again, so a small file could otherwise fill all memory.
    bytes_made: u64,
}

impl Importer<'_> {
    fn read_classes(&mut self) -> Read<()> {
        for _ in 0..self.stream.count()? {
            let name = self.stream.name()?;
            self.account_for(name.len())?;
            self.classes.push((name, self.stream.count()?));
            self.stream.skip(1)?;
        }
        for _ in 0..self.stream.count()? {
            let name = self.stream.name()?;
            self.account_for(name.len())?;
            self.data_classes.push(name);
        }
        Ok(())
    }

    fn account_for(&mut self, bytes: usize) -> Read<()> {
        self.bytes_made += bytes as u64;
        match self.bytes_made > 4 * MAX_SOURCE_BYTES {
            true => Err("what it holds is larger than the source size limit of 16 MiB"),
            false => Ok(()),
        }
    }

    /// The text of an editor that is inside `depth` boxes.
    fn editor(&mut self, depth: usize) -> Read<String> {
        if depth > DEEPEST_BOX {
            return Err("its boxes are nested past the limit of 100 deep");
        }
        self.skip_extensions(0)?;
        self.skip_styles()?;
        self.skip_extensions(1)?;
        let mut text = Text::default();
        for _ in 0..self.stream.count()? {
            let before = text.len();
            self.snip(depth, &mut text)?;
            self.account_for(text.len().saturating_sub(before))?;
        }
        self.skip_extensions(0)?;
        Ok(text.finish())
    }

    /// Passes over a list of headers or footers, each with `lead` items before its length.
    fn skip_extensions(&mut self, lead: usize) -> Read<()> {
        for _ in 0..self.stream.count()? {
            self.stream.skip(lead)?;
            self.skip_counted()?;
        }
        Ok(())
    }

    fn skip_counted(&mut self) -> Read<()> {
        let count = self.stream.count()?;
        self.stream.skip(count)
    }

    fn skip_styles(&mut self) -> Read<()> {
        const BASE_AND_NAME: usize = 3;
        // A family, a face, 26 numbers for size, weight and colour, and from version 11 the alphas.
        let change = if self.version < 11 { 31 } else { 35 };
        if !self.style_lists.insert(self.stream.count()?) {
            return Ok(());
        }
        for _ in 1..self.stream.count()? {
            self.stream.skip(BASE_AND_NAME)?;
            let is_join = self.stream.number()? != 0.0;
            self.stream.skip(if is_join { 1 } else { change })?;
        }
        Ok(())
    }

    fn snip(&mut self, depth: usize, text: &mut Text) -> Read<()> {
        let (class, version) = self.classes.get(self.stream.count()?).ok_or(DAMAGED)?.clone();
        // The editor's own classes must be known to any reader, and so do not give their length.
        let is_own = matches!(class.as_str(), "wxtext" | "wxtab" | "wxmedia");
        let length = if is_own { 0 } else { self.stream.count()? };
        let kind = Kind::of(&class);
        if kind == Kind::Unknown {
            text.push_token(&format!("⟨DrRacket's {}⟩", name_of(&class)));
            self.stream.skip(length + 1)?;
            return self.skip_data();
        }
        // The snip's style.
        self.stream.skip(1)?;
        match kind {
            Kind::Text => {
                self.stream.skip(1)?;
                text.push(&String::from_utf8_lossy(&self.stream.bytes()?));
            }
            Kind::Editor => {
                // The margins and sizes, of which later versions have more.
                self.stream.skip(13 + version.clamp(1, 4))?;
                self.editor(depth + 1)?;
                text.push_token("⟨DrRacket's box of text⟩");
            }
            Kind::CommentBox => text.push_comment(&self.editor(depth + 1)?),
            Kind::Fraction => {
                text.push_token(&self.stream.name()?);
                self.stream.skip(6)?;
            }
            Kind::Bitmap => text.push_token(&self.bitmap()?),
            Kind::Computed | Kind::Unknown => {
                let description = self.stream.bytes()?;
                self.account_for(description.len())?;
                let token =
                    computed(&description).map(|picture| self.token(description.to_vec(), picture));
                text.push_token(token.as_deref().unwrap_or("⟨DrRacket's image with a pinhole⟩"));
            }
        }
        self.skip_data()
    }

    /// Passes over what an editor has noted about a snip, such as its place on a pasteboard.
    fn skip_data(&mut self) -> Read<()> {
        while let Some(index) = self.stream.count()?.checked_sub(1) {
            match self.data_classes.get(index).ok_or(DAMAGED)?.as_str() {
                "wxloc" => self.stream.skip(2)?,
                _ => self.skip_counted()?,
            }
        }
        Ok(())
    }

    fn bitmap(&mut self) -> Read<String> {
        const WITH_SCALE: usize = 4;
        let (path, format) = (self.stream.name()?, self.stream.count()?);
        // Its size on screen, its offset, and whether its path is relative.
        self.stream.skip(5)?;
        if !path.is_empty() || format == 0 {
            return Ok("⟨DrRacket's link to a picture⟩".into());
        }
        let pieces = self.stream.count()?;
        let scale = if format == WITH_SCALE { self.stream.number()? } else { 1.0 };
        let mut bytes = vec![];
        for _ in 0..pieces {
            let piece = self.stream.bytes()?;
            self.account_for(piece.len())?;
            bytes.extend_from_slice(&piece);
        }
        let key = [&bytes[..], &scale.to_le_bytes()].concat();
        Ok(self.token(key, Pasted::of_file(bytes, scale)?))
    }

    fn token(&mut self, key: Vec<u8>, picture: Pasted) -> String {
        let add = || {
            let token = picture.token(self.pictures.len() + 1);
            self.pictures.push(picture);
            token
        };
        self.tokens.entry(key).or_insert_with(add).clone()
    }
}

#[derive(PartialEq, Eq)]
enum Kind {
    Text,
    Editor,
    CommentBox,
    Fraction,
    Bitmap,
    /// An image that a program has computed, and that its author has pasted back.
    Computed,
    Unknown,
}

impl Kind {
    fn of(class: &str) -> Kind {
        match name_of(class).as_str() {
            "wxtext" | "wxtab" => Kind::Text,
            "wxmedia" => Kind::Editor,
            "wximage" => Kind::Bitmap,
            "comment-snip" => Kind::CommentBox,
            "number" | "number-snip" => Kind::Fraction,
            "image-core" => Kind::Computed,
            _ => Kind::Unknown,
        }
    }
}

/// A class's short name: `comment-snip`, for `(lib "comment-snip.ss" "framework")`.
fn name_of(class: &str) -> String {
    let name = class.split('"').nth(1).unwrap_or(class).trim_start_matches("drscheme:");
    name.chars().take_while(|&c| c.is_ascii_alphanumeric() || "-/".contains(c)).take(40).collect()
}

/// The size of a computed image, unless it has a pinhole. It ends `#(struct:bb W H BASELINE) #f)`.
fn computed(description: &[u8]) -> Option<Pasted> {
    let description = String::from_utf8_lossy(description);
    let lengths = description.rsplit_once("#(struct:bb ")?.1.strip_suffix(") #f)")?;
    let mut lengths =
        lengths.split(' ').map(|it| real(it).filter(|it| it.is_finite() && *it >= 0.0));
    let mut next = || lengths.next().flatten();
    Some(Pasted::of_size(Point::new(next()?, next()?), next()?))
}
