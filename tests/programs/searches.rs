//! `continue` and `reverse-continue` against testing every moment one by one.

use super::*;
use stepex::machine::{Event, Heap, Probe, Trial};
use stepex::syntax::{Kind, NodeId, Symbol};

#[derive(Default)]
struct Moment {
    reached: Vec<NodeId>,
    assigned: Vec<Symbol>,
}

impl Probe for Moment {
    fn notice(&mut self, event: Event, _: &Heap) {
        match event {
            Event::Reached(node) => self.reached.push(node),
            Event::Assigned { name, .. } => self.assigned.push(name),
            _ => {}
        }
    }
}

/// The ticks at which repeating `line` stops for a breakpoint.
fn stops(session: &mut Session, line: &str) -> Vec<u64> {
    let mut ticks = vec![];
    while !command(session, line).starts_with("This is the") {
        ticks.push(session.main.tick());
    }
    ticks
}

/// Sets a breakpoint at the `pick`th expression and a watch, and compares the three searches.
fn check(program: &Loader, model: Model, pick: usize, condition: Option<&str>) -> usize {
    let loaded = program.load().unwrap();
    let tree = loaded.tree();
    let is_plain = |&id: &NodeId| {
        matches!(
            tree.nodes[id].kind,
            Kind::Call | Kind::Operator(_) | Kind::Literal(_) | Kind::Variable(_)
        )
    };
    let mut starts = std::collections::HashSet::new();
    let outermost = tree
        .walk()
        .filter(|&id| tree.nodes[id].is_written() && starts.insert(tree.nodes[id].span.start));
    let nodes: Vec<_> = outermost.filter(is_plain).collect();
    let (node, watched) = (nodes[pick % nodes.len()], Symbol::new("y"));
    let test = condition.map(|text| loaded.with_expression(text, None).unwrap());

    let (mut machine, mut expected) =
        (Machine::new(loaded.program.clone(), program.options.limits), vec![]);
    while machine.halt().is_none() {
        let mut moment = Moment::default();
        machine.tick(&mut moment);
        let holds = |(extended, root): &(_, NodeId)| {
            let trial =
                Trial { program: extended, expression: *root, frame: machine.env(), effort: 1000 };
            machine.trial(trial, |machine, value| {
                let inspector = machine.inspector();
                inspector.program.truth.of(value.unwrap()).unwrap()
            })
        };
        if moment.reached.contains(&node) && test.as_ref().is_none_or(holds)
            || moment.assigned.contains(&watched)
        {
            expected.push(machine.clock().ticks);
        }
    }

    let (mut session, at) = (session(program, model), tree.sources.position(tree.nodes[node].span));
    let set = command(
        &mut session,
        &format!(
            "break {}:{}{}",
            at.line,
            at.col,
            condition.map_or(String::new(), |text| format!(" if {text}"))
        ),
    );
    assert!(set.ends_with("is set"), "{set}");
    command(&mut session, "watch y");
    // No search stops where it starts.
    let (first, last) = (session.main.tick(), machine.clock().ticks);
    assert_eq!(
        stops(&mut session, "continue"),
        Vec::from_iter(expected.iter().copied().filter(|&tick| tick != first)),
        "{}",
        program.file.text
    );
    assert_eq!(
        stops(&mut session, "reverse-continue"),
        Vec::from_iter(expected.iter().copied().rev().filter(|&tick| tick != last))
    );
    expected.len()
}

#[test]
fn both_directions_visit_the_same_stops_in_both_models() {
    let mut total = 0;
    for (index, program) in ["scm", "bdx", "ml", "eopl"]
        .into_iter()
        .flat_map(|extension| generate::programs(extension, 40))
        .enumerate()
    {
        let condition =
            (program.file.name.ends_with("scm") && index % 2 == 0).then_some("(even? (runtime))");
        for (model, pick) in
            [(Model::Env, index), (Model::Subst, index), (Model::Subst, 7 * index + 3)]
        {
            total += check(&program, model, pick, condition);
        }
    }
    assert!(total > 300, "only {total} stops were tested");
}

#[test]
fn stops_are_found_across_many_checkpoints() {
    let program = loader("sgx", "(sigma i 1 40000 (* i 2))");
    assert_eq!(check(&program, Model::Env, 3, Some("(= 0 (% i 997))")), 40);
}
