//! Files as people save them.

use super::*;

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_bundled_program_reads_the_same_in_every_form() {
    for entry in std::fs::read_dir(Path::new(ROOT).join("programs")).unwrap() {
        let path = entry.unwrap().path();
        let (clean, extension) =
            (std::fs::read_to_string(&path).unwrap(), path.extension().unwrap().to_str().unwrap());
        let comment = match extension {
            "sml" => "(* é *)",
            "eopl" => "% é",
            _ => "; é",
        };
        let forms: [Vec<u8>; 8] = [
            clean.clone().into(),
            format!("\u{feff}{}", clean.replace('\n', "\r\n")).into(),
            clean.trim_end().replace('\n', "\r").into(),
            clean.replace("  ", "\t").into(),
            clean.replace(' ', "\u{a0}").replace("(-", "(−").replace("-(", "−(").into(),
            utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
            format!("{clean}{comment}").chars().map(|c| c as u8).collect(),
        ];
        let name = format!("PROGRAM.{}", extension.to_uppercase());
        let outcomes = forms.map(|bytes| {
            shell(folder_with(&[(&name, bytes)]).path(), &format!("stepex run {name}"), "")
        });
        let results = outcomes.map(|outcome| (outcome.status, outcome.out));
        let status = i32::from(path.ends_with("division-by-zero.sgx"));
        assert!(
            results.iter().all(|result| *result == results[0] && result.0 == status),
            "{path:?}: {results:?}"
        );
    }
}

#[test]
fn what_cannot_be_read_gets_its_cause() {
    let folder = folder_with(&[
        ("curly.scm", "(list 1\r  ‘a)".as_bytes()),
        ("photo.scm", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"),
        ("pictures.rkt", b"#reader(lib\"read.ss\"\"wxme\")WXME0109 ## \n"),
        ("marked.scm", b"\xef\xbb\xbf(+ 1 2) ; \xe9"),
        ("unmarked.scm", &utf16("(+ 1 2)", u16::to_le_bytes)),
        ("wide.scm", b"\xff\xfe\0\x001\0\0\0"),
        ("rich.scm", b"{\\rtf1 (+ 1 2)}"),
        ("folder.scm/inside", b""),
    ]);
    check(
        &folder,
        &[
            ("stepex run curly.scm", 2, "curly quote"),
            ("stepex run curly.scm", 2, "curly.scm:2:3"),
            ("stepex run photo.scm", 2, "binary file"),
            ("stepex run pictures.rkt", 2, "cut short"),
            ("stepex run marked.scm", 2, "do not fit the encoding"),
            ("stepex run unmarked.scm", 2, "UTF-16 with no byte-order mark"),
            ("stepex run wide.scm", 2, "UTF-32"),
            ("stepex run rich.scm", 2, "Rich Text"),
            ("stepex run folder.scm", 2, "is a directory"),
        ],
    );
}

#[test]
fn a_legacy_encoding_is_guessed_and_named() {
    let russian = encoding_rs::WINDOWS_1251.encode("; сумма чисел\n(display \"привет\")").0;
    let folder = folder_with(&[("ru.scm", &russian[..]), ("fr.scm", b"(display \"caf\xe9\")")]);
    check(
        &folder,
        &[
            ("stepex run ru.scm", 0, "привет"),
            ("stepex run ru.scm", 0, "read as windows-1251"),
            ("stepex run fr.scm", 0, "café"),
            ("stepex run fr.scm", 0, "read as windows-1252"),
        ],
    );
}
