//! Reading what follows a command's name. Each reader refuses text that does not fit.

use super::frontend::Refusal;

#[derive(Clone, Copy)]
pub(super) struct Args<'a>(pub &'a str);

impl<'a> Args<'a> {
    pub fn optional_text(self) -> Option<&'a str> {
        if self.0.is_empty() { None } else { Some(self.0) }
    }

    pub fn text(self) -> Result<&'a str, Refusal> {
        self.optional_text().ok_or(Refusal::Usage)
    }

    pub fn words(self) -> Vec<String> {
        self.0.split_whitespace().map(String::from).collect()
    }

    /// The argument, which must be one word.
    pub fn name(self) -> Result<&'a str, Refusal> {
        if self.0.contains(char::is_whitespace) {
            return Err(Refusal::Usage);
        }
        self.text()
    }

    /// Reads a number, whose digits may be grouped as on screen. One too large becomes `u64::MAX`.
    pub fn number(self) -> Result<u64, Refusal> {
        let digits = self.0.replace([',', '_'], "");
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Refusal::Usage);
        }
        Ok(digits.parse().unwrap_or(u64::MAX))
    }

    pub fn optional_number(self) -> Result<Option<u64>, Refusal> {
        if self.0.is_empty() { Ok(None) } else { self.number().map(Some) }
    }

    /// How many times to do something: once, unless a number is given.
    pub fn count(self) -> Result<u64, Refusal> {
        Ok(self.optional_number()?.unwrap_or(1))
    }

    /// The meaning of one of the given words.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, Refusal> {
        let chosen = choices.iter().find(|(word, _)| *word == self.0);
        chosen.map(|&(_, meaning)| meaning).ok_or(Refusal::Usage)
    }

    pub fn optional_choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<Option<T>, Refusal> {
        if self.0.is_empty() { Ok(None) } else { self.choice(choices).map(Some) }
    }
}
