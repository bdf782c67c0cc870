//! `why`, against an oracle that tags each number with the step that made it.
//!
//! The programs compute with 0 and 1, so that nearly every value is equal to others from elsewhere.
//! Each expression starts a line, and a step is known as the nth operation to be done on its line.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::*;
use stepex::debugger::HopKind;
use stepex::syntax::Order;

/// What an expression does with its parts.
#[derive(Clone, Copy)]
enum Rule {
    Literal(i128),
    Variable(char),
    Operation(fn(i128, i128) -> i128),
    /// Evaluates all the parts, and gives this one.
    Picks(usize),
    If,
    Let(char),
    Assign(char),
    Lambda,
    Call,
    Cons,
    Select(usize),
    SetCar,
}

/// A form's type, and its text. There `N` stands for a number, `P` for a pair of them, `F` for a
/// procedure, and `T` for the form's own type. The variables are `n`, `m`, `p` and `f`.
const FORMS: [(char, &str, Rule); 40] = [
    ('N', "0", Rule::Literal(0)),
    ('N', "1", Rule::Literal(1)),
    ('N', "n", Rule::Variable('n')),
    ('N', "m", Rule::Variable('m')),
    ('P', "p", Rule::Variable('p')),
    ('F', "f", Rule::Variable('f')),
    ('N', "(cadr '(1 1 1))", Rule::Literal(1)),
    ('N', "(+ N N)", Rule::Operation(|a, b| a + b)),
    ('N', "(- N N)", Rule::Operation(|a, b| a - b)),
    ('N', "(* N N)", Rule::Operation(|a, b| a * b)),
    ('N', "(car P)", Rule::Select(0)),
    ('N', "(cdr P)", Rule::Select(1)),
    ('N', "(F N)", Rule::Call),
    ('N', "(apply F (list N))", Rule::Call),
    ('N', "(car (map F (list N)))", Rule::Call),
    ('N', "(vector-ref (vector N N) 1)", Rule::Picks(1)),
    ('N', "(vector-ref (list->vector (append (list N) (list N))) 0)", Rule::Picks(0)),
    ('N', "(cadr (reverse (list N N)))", Rule::Picks(0)),
    ('N', "(cdr (assq 'b (list (cons 'a N) (cons 'b N))))", Rule::Picks(1)),
    ('N', "(fold-left (lambda (a b) b) N (list N))", Rule::Picks(1)),
    ('N', "((lambda rest (list-ref rest 1)) N N N)", Rule::Picks(1)),
    ('N', "(let swap ((k 301) (a N) (b N)) (if (= k 0) a (swap (- k 1) b a)))", Rule::Picks(1)),
    ('N', "(call-with-values (lambda () (values N N)) (lambda (a b) b))", Rule::Picks(1)),
    ('P', "(cons N N)", Rule::Cons),
    ('F', "(lambda (n) N)", Rule::Lambda),
    ('T', "(if (< N N) T T)", Rule::If),
    ('T', "(let ((n N)) T)", Rule::Let('n')),
    ('T', "((lambda (m) T) N)", Rule::Let('m')),
    ('T', "(let* ((p P)) T)", Rule::Let('p')),
    ('T', "(let ((f F)) T)", Rule::Let('f')),
    ('T', "(begin (set! n N) T)", Rule::Assign('n')),
    ('T', "(begin (set! m N) T)", Rule::Assign('m')),
    ('T', "(begin (set! p P) T)", Rule::Assign('p')),
    ('T', "(begin (set-car! P N) T)", Rule::SetCar),
    ('T', "(or #f T)", Rule::Picks(0)),
    ('T', "(cond (T => (lambda (a) a)))", Rule::Picks(0)),
    ('T', "(force (delay T))", Rule::Picks(0)),
    ('T', "(call/cc (lambda (k) (+ 1 (k T))))", Rule::Picks(0)),
    ('T', "(guard (e (#t e)) (raise T))", Rule::Picks(0)),
    ('T', "(car (list T (make-vector 150000 0)))", Rule::Picks(0)),
];

struct Expression {
    line: usize,
    rule: Rule,
    /// Each part, with the letter that stands for it in the form.
    parts: Vec<(char, Expression)>,
}

/// Makes an expression of a type, and adds it to `text`. It uses only the variables in `known`.
fn generate(
    of: char,
    depth: u32,
    known: &str,
    rng: &mut fastrand::Rng,
    text: &mut String,
) -> Expression {
    let fits = |(kind, form, rule): &(char, &str, Rule)| match *rule {
        Rule::Variable(name) => *kind == of && known.contains(name) && depth < 3,
        Rule::Assign(name) => known.contains(name) && depth > 0,
        Rule::Cons | Rule::Lambda => *kind == of,
        _ if form.contains(char::is_uppercase) => [of, 'T'].contains(kind) && depth > 0,
        _ => *kind == of && depth < 2,
    };
    let (_, form, rule) = rng.choice(Vec::from_iter(FORMS.into_iter().filter(fits))).unwrap();
    text.push('\n');
    let (line, mut parts) = (text.matches('\n').count() + 1, vec![]);
    for letter in form.chars() {
        match letter {
            'N' | 'P' | 'F' | 'T' => {
                let of = if letter == 'T' { of } else { letter };
                parts.push((letter, generate(of, depth.saturating_sub(1), known, rng, text)))
            }
            other => text.push(other),
        }
    }
    Expression { line, rule, parts }
}

/// The line of a number's expression and, unless that is a literal, which of its evaluations made it.
type Tag = (usize, Option<usize>);
type Environment<'a> = HashMap<char, Rc<RefCell<Tagged<'a>>>>;

#[derive(Clone)]
enum Tagged<'a> {
    Number(i128, Tag),
    Pair(Rc<RefCell<[Tagged<'a>; 2]>>),
    Procedure(&'a Expression, Environment<'a>),
}

struct Oracle {
    order: Order,
    /// How many operations have been done on each line.
    done: HashMap<usize, usize>,
}

fn extended<'a>(environment: &Environment<'a>, name: char, value: Tagged<'a>) -> Environment<'a> {
    environment.clone().into_iter().chain([(name, Rc::new(RefCell::new(value)))]).collect()
}

impl Oracle {
    fn evaluate<'a>(&mut self, it: &'a Expression, environment: &Environment<'a>) -> Tagged<'a> {
        let (bodies, mut operands): (Vec<_>, Vec<_>) = match it.rule {
            Rule::Lambda => return Tagged::Procedure(&it.parts[0].1, environment.clone()),
            Rule::Picks(_) => (vec![], it.parts.iter().collect()),
            _ => it.parts.iter().partition(|(letter, _)| *letter == 'T'),
        };
        let is_reversed = self.order == Order::RightToLeft;
        is_reversed.then(|| operands.reverse());
        let mut values =
            Vec::from_iter(operands.iter().map(|(_, it)| self.evaluate(it, environment)));
        is_reversed.then(|| values.reverse());

        use Tagged::{Number, Pair, Procedure};
        match (it.rule, &values[..]) {
            (Rule::Literal(number), _) => Number(number, (it.line, None)),
            (Rule::Variable(name), _) => environment[&name].borrow().clone(),
            (Rule::Operation(operate), [Number(a, _), Number(b, _)]) => {
                let done = self.done.entry(it.line).or_default();
                *done += 1;
                Number(operate(*a, *b), (it.line, Some(*done - 1)))
            }
            (Rule::Picks(index), _) => values[index].clone(),
            (Rule::If, [Number(a, _), Number(b, _)]) => {
                self.evaluate(&bodies[usize::from(a >= b)].1, environment)
            }
            (Rule::Let(name), [value]) => {
                self.evaluate(&bodies[0].1, &extended(environment, name, value.clone()))
            }
            (Rule::Assign(name), [value]) => {
                environment[&name].replace(value.clone());
                self.evaluate(&bodies[0].1, environment)
            }
            (Rule::Call, [Procedure(body, own), value]) => {
                self.evaluate(body, &extended(own, 'n', value.clone()))
            }
            (Rule::Cons, [a, b]) => Pair(Rc::new(RefCell::new([a.clone(), b.clone()]))),
            (Rule::Select(index), [Pair(pair)]) => pair.borrow()[index].clone(),
            (Rule::SetCar, [Pair(pair), value]) => {
                pair.borrow_mut()[0] = value.clone();
                self.evaluate(&bodies[0].1, environment)
            }
            _ => panic!("line {} is ill typed", it.line),
        }
    }
}

/// The step that is the nth to apply the combination at the start of a line.
fn step_of(program: &Loader, line: usize, nth: usize) -> u64 {
    let mut session = session(program, Model::Env);
    let viewer = session.main.viewer.clone();
    let mut machine = Machine::new(viewer.loaded.program.clone(), program.options.limits);
    machine.run_to_step(Model::Env, 0);
    let mut seen = 0;
    loop {
        let span = stepex::view::redex_span(&machine).unwrap();
        let position = viewer.loaded.tree().sources.position(span);
        let step = machine.clock().steps(Model::Env);
        if span.file == stepex::syntax::FileId::MAIN && (position.line, position.col) == (line, 1) {
            command(&mut session, &format!("goto {step}"));
            // The return from a procedure whose body is the combination has the same place.
            seen += usize::from(state(&mut session)["rule"] == "built-in");
        }
        if seen > nth {
            return step;
        }
        machine.run_to_step(Model::Env, step + 1);
    }
}

#[test]
fn why_goes_to_the_step_with_which_the_oracle_has_tagged_the_value() {
    let (mut computed, mut hops) = (0, 0);
    for seed in fuzz_cases(200) {
        let (mut rng, mut text, mut definitions) =
            (fastrand::Rng::with_seed(seed), String::new(), vec![]);
        for (index, (name, of)) in "nmpfr".chars().zip("NNPFN".chars()).enumerate() {
            text += &format!("(define {name}");
            definitions.push((
                name,
                generate(of, 1 + index as u32, &"nmpf"[..index], &mut rng, &mut text),
            ));
            text += ")\n";
        }
        let order = if seed % 4 == 0 { Order::RightToLeft } else { Order::LeftToRight };
        let (mut oracle, mut globals) =
            (Oracle { order, done: HashMap::new() }, Environment::new());
        for (name, expression) in &definitions {
            globals = extended(&globals, *name, oracle.evaluate(expression, &globals));
        }
        let global = |name| globals[&name].borrow().clone();
        let Tagged::Pair(pair) = global('p') else { panic!("p is no pair") };

        let program = with_options(loader("scm", &text), |options| options.order = order);
        let mut session = session(&program, Model::Env);
        for (question, value) in
            [("r", global('r')), ("n", global('n')), ("(car p)", pair.borrow()[0].clone())]
        {
            let Tagged::Number(number, (line, nth)) = value else {
                panic!("{question} is no number")
            };
            command(&mut session, "goto end");
            let answer = command(&mut session, &format!("why {question}"));
            let story = format!("seed {seed}:\n{text}\n{answer}");
            assert!(answer.starts_with(&format!("{question} = {number}\n")), "{story}");
            let trail = session.trail.as_ref().unwrap();
            let origin = trail.hops.last().unwrap();
            assert_eq!(origin.line, line, "{story}");
            match nth {
                None => assert!(matches!(origin.kind, HopKind::Literal { .. }), "{story}"),
                Some(nth) => {
                    let expected = (HopKind::Computed, step_of(&program, line, nth));
                    assert_eq!((origin.kind, session.main.step()), expected, "{story}");
                    computed += 1;
                }
            }
            hops += trail.hops.len();
        }
    }
    assert!(computed > 60 && hops > 2000, "only {computed} computed values and {hops} hops");
}
