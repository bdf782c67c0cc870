//! A user's text as text in HTML, SVG and TeX. It must already be free of control characters.

/// Text for the content of an element. XML forbids U+FFFE and U+FFFF even there.
pub fn xml(text: &str) -> String {
    let allowed = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Text for LaTeX's typewriter font, in which a character is half an em wide.
pub fn tex(text: &str) -> String {
    text.chars().map(tex_character).collect()
}

/// One character as itself, with no meaning to TeX and no ligature with its neighbour.
fn tex_character(c: char) -> String {
    let in_one_cell = |glyph: &str| format!(r"\makebox[.5em]{{{glyph}}}");
    match c {
        ' ' => r"\ ".into(),
        _ if c.is_ascii_alphanumeric() || "()[]+*/=.:;!?".contains(c) => c.into(),
        _ if c.is_ascii() => format!(r"{{\char{}}}", u32::from(c)),
        'λ' => in_one_cell(r"$\lambda$"),
        '…' => in_one_cell(r"\rmfamily\tiny..."),
        '□' => in_one_cell(r"\fboxsep0pt\fbox{\rule{0pt}{.4em}\hspace{.4em}}"),
        '–' => "{-}".into(),
        // These are the accented letters that pdfLaTeX knows with no further package.
        'À'..='Ï' | 'Ñ'..='Ö' | 'Ù'..='Ý' | 'à'..='ï' | 'ñ'..='ö' | 'ù'..='ý' => {
            c.into()
        }
        // pdfLaTeX stops at any other. XeLaTeX and LuaLaTeX, which have `\Umathcode`, do not.
        _ => format!(r"\ifdefined\Umathcode {c}\else ?\fi{{}}"),
    }
}
