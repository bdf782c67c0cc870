//! Files as DrRacket saves them. `references/drracket.rs` has those that Racket's editor writes.

use std::fs;
use std::path::Path;

use super::*;
use stepex::files::{self, wxme};

/// A string as version 0108 writes it.
fn string(bytes: &[u8]) -> String {
    let escaped = bytes.iter().map(|byte| format!("\\{byte:o}"));
    format!("{} #\"{}\"\n", bytes.len(), String::from_iter(escaped))
}

pub fn text(text: &str) -> String {
    format!("0 0 0 {} 0\n", string(text.as_bytes()))
}

fn editor(snips: &[String]) -> String {
    format!("0 7 0 {}\n{} 0\n", snips.len(), snips.concat())
}

pub fn comment_box(snips: &[String]) -> String {
    format!("1 0 0 {} 0\n", editor(snips))
}

fn fraction(number: &str) -> String {
    let parts = [number, "", "mixed", "1"].map(|part| string(format!("{part}\0").as_bytes()));
    format!("2 0 0 {} 0\n", parts.concat())
}

pub fn picture(png: &[u8]) -> String {
    format!("3 0 0 {} 2 -1.0 -1.0 0.0 0.0 0 1 {} 0\n", string(b"\0"), string(png))
}

pub fn computed(width: u32, height: u32) -> String {
    let description = format!("(#(struct:ellipse) #(struct:bb {width} {height} {height}) #f)");
    format!("4 2 0 {} 0\n", string(description.as_bytes()))
}

const UNKNOWN: &str = "5 3 0 1 2 3 0\n";

/// A file in Beginning Student that requires `2htdp/image`, and then has these snips.
pub fn file(snips: &[String]) -> Vec<u8> {
    let classes = [
        "wxtext",
        "(lib \"comment-snip.ss\" \"framework\")",
        "drscheme:number",
        "wximage",
        "((lib \"image-core.ss\" \"mrlib\") (lib \"image-core-wxme.rkt\" \"mrlib\"))",
        "drscheme:xml-snip",
    ];
    let classes = classes.map(|name| format!("{} 3 0\n", string(format!("{name}\0").as_bytes())));
    let snips = [&[text("#lang htdp/bsl\n(require 2htdp/image)\n")], snips].concat();
    // The first editor has the list of styles, which is empty, and the others only its number.
    let body = editor(&snips).replacen("0 7 0", "0 7 1 0", 1);
    format!(
        "#reader(lib\"read.ss\"\"wxme\")WXME0108 ## \n#| A remark |#\n6 {} 0 {body}",
        classes.concat()
    )
    .into()
}

pub fn red_png(width: u32, height: u32) -> Vec<u8> {
    let mut pixmap = tiny_skia::Pixmap::new(width, height).unwrap();
    pixmap.fill(tiny_skia::Color::from_rgba8(255, 0, 0, 255));
    pixmap.encode_png().unwrap()
}

pub fn opened(path: &Path) -> Loader {
    files::loader(path.to_str().unwrap(), files::read(path).unwrap().0, Options::default())
}

fn with_file<T>(snips: &[String], act: impl FnOnce(Loader) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("work.rkt"), file(snips)).unwrap();
    act(opened(&folder.path().join("work.rkt")))
}

fn printed(snips: &[String]) -> String {
    with_file(snips, |loader| run(&loader))
}

#[test]
fn a_comment_box_is_a_comment_wherever_it_stands() {
    let inner = comment_box(&[text("\"inner")]);
    let a_box = comment_box(&[text("(a \" |# #|\nb"), inner, text("c\n(")]);
    for (before, after, expected) in [
        ("1\n", "\n2", "1\n2"),
        ("(+ 1", "2)", "3"),
        ("1 ; a remark ", " 2\n3", "1\n3"),
        ("#| 1 ", " 2 |# 3", "3"),
        ("#;", "1 2", "2"),
    ] {
        assert_eq!(printed(&[text(before), a_box.clone(), text(after)]), expected, "{before}");
    }
    let two =
        [text("(+"), a_box.clone(), a_box, text(" "), fraction("1/4"), fraction("2"), text(")")];
    assert_eq!(printed(&two), "2.25");
}

#[test]
fn a_strings_bytes_may_be_escaped_in_octal_or_in_hexadecimal() {
    assert_eq!(printed(&["0 0 0 5 #\"\\x31\\62\\xa\\0634\" 0\n".into()]), "12\n34");
}

#[test]
fn a_picture_has_its_size_and_its_pixels_and_a_token_in_terms() {
    let tile = picture(&red_png(6, 4));
    let snips = [
        text("(image-width (beside"),
        tile.clone(),
        tile.clone(),
        text("))\n(image=? (rotate 90 "),
        tile.clone(),
        text(") (rectangle 4 6 \"solid\" \"red\"))\n(image=? (rectangle 6 4 \"solid\" \"blue\")"),
        tile,
        text(")"),
    ];
    assert_eq!(printed(&snips), "12\n#true\n#false");
    with_file(&snips, |loader| {
        let mut session = session(&loader, Model::Subst);
        let token = "⟨picture 1: 6×4⟩";
        assert_eq!(state(&mut session)["term"], format!("(image-width (beside {token} {token}))"));
        assert_eq!(
            command(&mut session, &format!("print (image-height {token})")),
            format!("(image-height {token}) = 4")
        );
        let link = command(&mut session, "share");
        let link = stepex::link::Link::parse(&link[1..]).unwrap();
        assert_eq!(
            run(&link.loader(Limits::default(), files::opener_for_links())),
            "12\n#true\n#false"
        );
    });
}

#[test]
fn what_is_unknown_is_refused_by_name_where_the_run_reaches_it() {
    let snips = [text("(define (f n) "), UNKNOWN.into(), text(")\n1\n(f 2)")];
    assert_eq!(printed(&snips), "1\nerror: DrRacket's xml-snip is not supported by stepex");
    let compared = [
        text("(image-width"),
        computed(30, 20),
        text(")\n(image=? (ellipse 30 20 \"solid\" \"red\")"),
        computed(30, 20),
        text(")"),
    ];
    assert!(
        printed(&compared)
            .starts_with("30\nerror: looking at the pixels of an image that was computed")
    );
}

#[test]
fn bitmap_reads_a_picture_beside_the_program_and_never_the_network() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("tile.png"), red_png(6, 4)).unwrap();
    let printed = |code: &str| {
        fs::write(
            folder.path().join("p.rkt"),
            format!("#lang htdp/bsl (require 2htdp/image) {code}"),
        )
        .unwrap();
        run(&opened(&folder.path().join("p.rkt")))
    };
    assert_eq!(
        printed("(image-height (above (bitmap \"tile.png\") (bitmap/file \"tile.png\")))"),
        "8"
    );
    assert!(printed("(bitmap/file \"p.rkt\")").ends_with("is neither PNG nor JPEG"));
    assert_eq!(
        printed("(bitmap/url \"https://example.edu/a.png\")"),
        "error: bitmap/url is not supported by stepex"
    );
}

#[test]
fn a_courses_tags_take_no_step_and_are_not_read_as_code() {
    let tagged =
        "#lang htdp/bsl (require spd/tags) (@htdf f) (@signature Number -> Number or false)
        (@template (define (f n) (... n))) (define (f n) (+ n 1)) (f 1)";
    assert_eq!(marked_terms(&loader("rkt", tagged), Model::Subst).len(), 3);
    let lacking =
        run(&loader("rkt", "#lang htdp/bsl (require our/tags) (@outline (define (f n) (... n)))"));
    assert!(lacking.contains("our/tags"), "{lacking}");
}

#[test]
fn a_file_that_is_damaged_or_past_a_limit_is_refused() {
    let refusal = |bytes: &[u8]| wxme::import(bytes).err().unwrap();
    let whole = file(&[comment_box(&[text("a")]), picture(&red_png(2, 2)), fraction("1/2")]);
    for length in 40..whole.len() - 2 {
        assert!(
            ["cut short", "damaged"].iter().any(|it| refusal(&whole[..length]).ends_with(it)),
            "{length}"
        );
    }
    let nested = (0..101).fold(text("a"), |inner, _| comment_box(&[inner]));
    assert!(refusal(&file(&[nested])).contains("nested past the limit"));

    let mut huge = red_png(2, 2);
    huge[16..24].fill(0x7f);
    assert!(refusal(&file(&[picture(&huge)])).contains("32 million pixels"));

    let mut repeated = vec![format!("0 0 0 100000 (1 #\"{}\") 0\n", "a".repeat(100_000))];
    repeated.extend(vec!["0 0 0 100000 1 0\n".to_string(); 1000]);
    assert!(refusal(&file(&repeated)).contains("size limit"));
}

#[test]
fn no_damage_to_a_file_makes_the_importer_or_the_run_panic() {
    let whole = file(&[
        comment_box(&[text("a"), computed(3, 4)]),
        text("(image=? (square 2 'solid 'red) "),
        picture(&red_png(2, 2)),
        text(") "),
        fraction("1/2"),
        UNKNOWN.into(),
    ]);
    let folder = tempfile::tempdir().unwrap();
    let (path, mut imported) = (folder.path().join("work.rkt"), 0);
    for seed in fuzz_cases(1500) {
        let (mut rng, mut bytes) = (fastrand::Rng::with_seed(seed), whole.clone());
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(40..bytes.len() - 3);
            let noise = rng.choice([
                "0",
                "1",
                "7",
                "-1",
                "(",
                ")",
                "\"",
                "\\",
                " ",
                "99999999999",
                "1e300",
                "(1 9\n",
                "",
            ]);
            bytes.splice(at..at + rng.usize(..3), noise.unwrap().bytes());
        }
        if wxme::import(&bytes).is_ok() {
            fs::write(&path, bytes).unwrap();
            assert!(!run(&opened(&path)).contains("internal error"), "seed {seed}");
            imported += 1;
        }
    }
    assert!(imported >= 30, "only {imported} files were still whole");
}
