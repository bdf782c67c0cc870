//! Putting an editor's text together, so that it reads as Racket would read the snips.

#[derive(Default)]
pub(super) struct Text {
    text: String,
    /// Where the comment box starts that is last on its line so far, if one is.
    open_comment: Option<usize>,
    is_after_token: bool,
}

impl Text {
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn finish(self) -> String {
        self.text
    }

    pub fn push(&mut self, text: &str) {
        let Some(first) = text.chars().next() else { return };
        if std::mem::take(&mut self.is_after_token) && !is_delimiter(first) {
            self.text.push(' ');
        }
        if !text.split('\n').next().unwrap_or_default().trim().is_empty() {
            self.close_comment();
        } else if text.contains('\n') {
            self.open_comment = None;
        }
        self.text += text;
    }

    /// Adds what stands for one snip, which must not run into a name beside it.
    pub fn push_token(&mut self, token: &str) {
        self.close_comment();
        if self.text.ends_with(|last| !is_delimiter(last)) {
            self.text.push(' ');
        }
        self.text += token;
        self.is_after_token = true;
    }

    pub fn push_comment(&mut self, content: &str) {
        // The box may be inside a block comment, which it must neither end nor deepen.
        let content = content.replace("|#", "| #").replace("#|", "# |").replace('\r', "");
        self.push_token("");
        (self.open_comment, self.is_after_token) = (Some(self.text.len()), false);
        let lines = Vec::from_iter(content.split('\n').map(|line| format!("; {line}")));
        self.text += &lines.join("\n");
    }

    /// Ends a box that has more after it on its line. With `#|` and `|#` around its lines, what
    /// follows is code again, unless the box was itself in a comment that goes on.
    fn close_comment(&mut self) {
        if let Some(start) = self.open_comment.take() {
            self.text.insert_str(start, "#|");
            self.text += " |#";
        }
    }
}

fn is_delimiter(c: char) -> bool {
    c.is_whitespace() || "()[]{}\"'`,;".contains(c)
}
