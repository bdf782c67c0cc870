//! The top level of a file, and the other files that it brings in.

use super::ast::{Declaration, Exp, Expression};
use super::groups::Groups;
use super::{Fixities, Mentions, Parse, Parser, description, tokens};
use crate::lang::Opener;
use crate::lang::token_stream::Tokens;
use crate::syntax::{Datum, FileId, Role, Span, Tree};

/// A program as it is written.
pub struct Parsed {
    /// The declarations of its file, with those of each file that it uses in their place.
    pub declarations: Vec<Declaration>,
    /// The fixities in force at its end.
    pub fixities: Fixities,
    pub mentions: Mentions,
}

pub fn program(tree: &mut Tree, file: FileId, fixities: Fixities, open: &Opener) -> Parse<Parsed> {
    let mut parser = Parser::splitting(tree, file, fixities, |_| vec![])?;
    parser.is_scope_dynamic = parser.tree.options.is_scope_dynamic;
    let mut declarations = vec![];
    parser.add_file(&mut declarations, file, Role::Shown, open)?;
    Ok(Parsed { declarations, fixities: parser.fixities, mentions: parser.mentions })
}

impl Parser<'_> {
    /// Adds a file's declarations to `program`. Its top-level expressions get `role`.
    fn add_file(
        &mut self,
        program: &mut Vec<Declaration>,
        file: FileId,
        role: Role,
        open: &Opener,
    ) -> Parse<()> {
        if description::is_one(&self.tree.sources.file(file).name) {
            return Groups::new(self, open).add(program, file);
        }
        self.in_file(file, |this| {
            loop {
                program.extend(this.declarations()?);
                if this.tokens.class().is_none() {
                    return Ok(());
                }
                let expression = this.expression()?;
                match path_of_use(&expression) {
                    Some(path) => {
                        let file = this.open(open, path, expression.span)?;
                        this.add_file(program, file, Role::Quiet, open)?
                    }
                    None => program.push(Declaration::Expression(expression, role)),
                }
                if !this.is_at(&[";", "", "val", "fun"]) {
                    return Err(this.tokens.expected("an operator or `;`"));
                }
            }
        })
    }

    /// Runs `parse` on the tokens of `file`, and then comes back to the present one.
    pub(super) fn in_file<T>(
        &mut self,
        file: FileId,
        parse: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<T> {
        let tokens = Tokens::new(self.tree, file, tokens::split)?;
        let outer = std::mem::replace(&mut self.tokens, tokens);
        let parsed = parse(self)?;
        self.tokens = outer;
        Ok(parsed)
    }

    /// Opens the file that is named at `at`.
    pub(super) fn open(&mut self, open: &Opener, path: &str, at: Span) -> Parse<FileId> {
        const MOST_USES: usize = 500;
        self.uses += 1;
        if self.uses > MOST_USES {
            return Err(self.tree.error(at, "too many files are used: does one use itself?"));
        }
        let file = open(self.tree.sources.file(at.file), path);
        let file = file.map_err(|error| error.at(&self.tree.sources, at))?;
        Ok(self.tree.sources.add_once(file))
    }
}

/// The path of `use "path"` or `CM.make "path"`.
fn path_of_use(expression: &Expression) -> Option<&str> {
    let Exp::Apply(function, arguments) = &expression.form else { return None };
    match (&function.form, &arguments[..]) {
        (Exp::Name(name), [Expression { form: Exp::Literal(Datum::Text(path)), .. }])
            if matches!(&*name.to_string(), "use" | "CM.make") =>
        {
            Some(path)
        }
        _ => None,
    }
}
