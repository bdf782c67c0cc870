//! Adding to a program that has been loaded: an expression of the debugger's, or the REPL's next entry.

use std::rc::Rc;

use super::{Loaded, append, link, link_by_name};
use crate::lang::Opener;
use crate::machine::{Alarm, FrameId, Machine, Program, Shortcuts};
use crate::syntax::{
    Addressing, Diagnostic, FileId, NodeId, Resolver, Role, SourceFile, Span, TopLevel, VariableId,
    Viewpoint,
};

impl Loaded {
    /// The place at which all the program's definitions are in force.
    pub fn end(&self) -> Span {
        let length = self.tree().sources.file(self.last_file).text.len();
        Span::new(self.last_file, length..length)
    }

    /// The expression that is being tried, and its file, if this is the program of such a run.
    pub fn tried(&self) -> Option<(&str, FileId)> {
        let file = self.program.beginning.as_ref()?.file;
        Some((&self.tree().sources.file(file).text, file))
    }

    /// A copy of the program with `text` added, as an expression that any frame can evaluate.
    pub fn with_expression(
        &self,
        text: &str,
        viewpoint: Option<Viewpoint>,
    ) -> Result<(Rc<Program>, NodeId), Diagnostic> {
        let (mut program, node, _) = self.read_expression(text, viewpoint)?;
        program.shortcuts = Shortcuts::compile(&program);
        Ok((Rc::new(program), node))
    }

    fn read_expression(
        &self,
        text: &str,
        viewpoint: Option<Viewpoint>,
    ) -> Result<(Program, NodeId, FileId), Diagnostic> {
        let mut program = (*self.program).clone();
        program.tree.typing.viewpoint = viewpoint;
        program.tree.evaluated.reopen();
        // Without this, the first new node would double the vector's capacity, however large.
        program.tree.nodes.reserve_exact(2 * text.len());
        let file = program.tree.sources.add(SourceFile::new("expression", text));
        let node = self.language.read_expression(&mut program.tree, file)?;
        link(self.language, &mut program)?;
        let is_builtin = |name| program.predefined.contains_key(&name);
        Resolver::new(&mut program.tree, Addressing::Open, &is_builtin).expression(node);
        link_by_name(&mut program);
        Ok((program, node, file))
    }

    /// The program whose run evaluates `text` in `frame`, from a copy of the machine's state. The
    /// expression's names mean what they do at `viewpoint`.
    pub fn trying(
        &self,
        text: &str,
        machine: &mut Machine,
        frame: FrameId,
        viewpoint: Viewpoint,
    ) -> Result<Loaded, Diagnostic> {
        let (mut program, node, file) = self.read_expression(text, Some(viewpoint))?;
        let tree = &mut program.tree;
        let written_in = machine.ancestry(frame).find_map(|it| machine.scope_of_frame(it).form);
        let form = written_in.unwrap_or(machine.form());
        let namespace = tree.forms.get(form).or(tree.forms.last()).map_or(0, |it| it.namespace);
        for scope in Vec::from_iter(tree.descendants(node).filter_map(|it| tree.nodes[it].scope)) {
            tree.scopes[scope].form = Some(written_in.unwrap_or(tree.forms.len()));
        }
        tree.forms.push(TopLevel { node, role: Role::Shown, namespace });

        program.input = program.input.copied();
        program.beginning = Some(Rc::new(machine.beginning(frame, file)));
        program.find_features();
        program.shortcuts = Shortcuts::compile(&program);
        Ok(Loaded { program: Rc::new(program), ..self.clone() })
    }

    /// Whether code that the text does not show may name this variable.
    pub fn is_open_to_eval(&self, variable: VariableId) -> bool {
        let mut definitions = self.tree().globals.iter().filter_map(|global| global.definition);
        self.program.features.has_eval && definitions.any(|(own, _)| own == variable)
    }

    /// This program as views need it: with the code that `eval` gets in about `effort` of a run.
    /// `start` makes the machine for that run. Given an `alarm`, a slow tick ends the run.
    pub fn foreseen(
        self,
        start: impl FnOnce(&Loaded) -> Machine,
        effort: u64,
        alarm: Option<&Alarm>,
    ) -> Loaded {
        if !self.program.features.has_eval || self.tree().evaluated.is_sealed {
            return self;
        }
        Loaded { program: start(&self).with_code_ahead(effort, alarm), ..self }
    }

    /// This program, followed by the forms of another file.
    pub fn followed_by(&self, file: Rc<SourceFile>, open: &Opener) -> Result<Loaded, Diagnostic> {
        let mut program = (*self.program).clone();
        let last_file = append(self.language, &mut program, file, open)?;
        program.shortcuts = Shortcuts::compile(&program);
        Ok(Loaded { program: Rc::new(program), last_file, ..self.clone() })
    }
}
