//! Random programs whose expressions all have small integers as values.
//!
//! Each is made from a shape in which `E` stands for an expression and `N` for an integer that is in
//! scope. A shape binds at most the names `A`, an integer; `K`, a continuation; and `C`, a container.
//! What follows a `|` is in their scope, up to a `~`. MIT Scheme evaluates operands from the right, so no call has
//! two that do anything, unless stepex is to go that way too.

use fastrand::Rng;

use super::Reference;

const SHARED: &[&str] = &[
    "(+ N E)",
    "(let ((A E)) |(- A E))",
    "(if (even? E) E E)",
    "(let ((A E)) |(note! A) E)",
    "(let () (define A E) |(define (own) A) (+ N (begin E (own))))",
    "(call/cc (lambda (K) |E))",
    "(let ((turns 0)) (let* ((again (call/cc (lambda (k) k))) (A E)) |(set! turns (+ turns 1)) (if (< turns 2) (again again) (+ A turns))))",
    "(dynamic-wind (lambda () (note! 1)) (lambda () E) (lambda () (note! 2)))",
    "(+ 1 (raise E))",
    "(car N)",
    "(call-with-values (lambda () (values N E)) -)",
    "(let-values (((A unused) (values E 0))) |(+ A E))",
    "(let () (define-values (A unused) (values E N)) |(+ A E))",
    "(parameterize ((depth E)) E)",
    "(depth)",
    "((case-lambda ((a) a) ((a b) (- a b))) N E)",
    "(let ((p (delay (begin (note! N) N)))) (force p) E (force p))",
    "(let ((tmp E) (other N)) (swap! tmp other) (- tmp other))",
    "(let ((t N)) (either #f (+ t E)))",
    "(let ((C (make N))) |E (get C))",
    "(let ((C (make E))) |(map (lambda (n) (put! C (+ n (get C)))) '(1)) E)",
];

const OF_MIT: &[&str] = &[
    // Debian's MIT Scheme evaluates a clause before it leaves the body, so these only make thunks.
    "((guard (A ((number? A) |(lambda () (+ A E)))) ~(let ((r E)) (lambda () r))))",
    "((guard (e ((error-object? e) (lambda () E))) (let ((r E)) (lambda () r))))",
    "(with-exception-handler (lambda (e) (if (number? e) (+ e N) (raise e))) (lambda () (+ N (raise-continuable N))))",
    "(call/cc (lambda (out) (with-exception-handler (lambda (e) (out (if (number? e) e 0))) (lambda () E))))",
    "(- (eval (list '+ N 'level) user-initial-environment) N)",
    "((eval '(lambda (f) (note! 5) (f)) user-initial-environment) (lambda () E))",
    "(fluid-let ((level N)) (note! level) E)",
    "(let ((s (cons-stream N (cons-stream (begin (note! 3) N) '())))) (stream-cdr s) E (stream-car (stream-cdr s)))",
    "(let ((ring (list N N))) (set-cdr! (cdr ring) ring) (set-car! ring E) (caddr ring))",
];

/// Shapes whose answers depend on the order of their operands.
const FROM_RIGHT: &[&str] = &[
    "(begin (set! level (+ level 1)) level)",
    "(- E E)",
    "(- level E level)",
    "((begin (note! 4) -) E E N)",
    "((lambda (A b) |(- E b)) ~E E)",
    "(let ((A E) (b E)) |(- E b))",
    "(let loop ((A E) (b E)) |(- E b))",
    "(do ((i (begin E 0) (begin E (+ i 1))) (sum E (+ sum E))) ((= i 1) sum))",
    "(let-values (((A d) (values E 0)) ((b c) (values E E))) |(- E b c))",
    "(apply - `(,E ,@(list E E) ,E))",
    "(apply - (map (lambda (A) |E) ~(list N E)))",
    "(count (lambda (A) |(even? E)) ~(list E N))",
    "(parameterize (((begin E depth) E)) E)",
];

const OF_RACKET: &[&str] = &[
    "(with-handlers ((number? (lambda (A) |(+ A E)))) ~E)",
    "(with-handlers ((exn:fail? (lambda (e) E))) E)",
    "(let/cc K |E)",
    "((eval `(λ (level) (+ level ,N)) (make-base-namespace)) E)",
    "(for/sum ((A (list N E))) |E)",
    "(for/fold ((total E)) ((A 2) |#:when (even? E) (b (vector N))) (- E total b))",
    "(apply + (for*/list ((i (in-range 1)) (A (list N))) |E))",
    "(or (for/or ((A (in-list (list N N)))) |(and (even? E) A)) 0)",
    "(match (list N E) ((list 0 b) b) ((list _ A) |E))",
    "(match (cons E N) ((cons A _) |#:when (even? E) E) ~((cons _ rest) (- rest E)))",
    "(match (list 'k N E) (`(k ,(? (lambda (n) (even? (+ n N))) ns) ...) (apply + E ns)) (_ E))",
    "(let () (match-define (vector A b) (vector E N)) |(+ b E))",
    "(let/ec K |(+ N E))",
    "(for/sum ((A (list N N)) |#:break (even? E)) E)",
    "(match (list N) ((list (app (lambda (n) (+ n N)) (? even? A))) |E) ~(_ E))",
    "(length (regexp-match* #px\"[0-4]|-\" (number->string E)))",
    "(let ((table (make-hash))) (hash-set! table 1 E) (hash-ref table 1))",
    "(let ((s (stream-cons (begin (note! 3) N) empty-stream))) (stream-first s) E (stream-first s))",
    "(let ((l (list N))) (if (eq? l (if (even? E) l (list 1))) 1 0))",
];

const DEFINITIONS: &str = "(define notes '()) (define (note! n) (set! notes (cons n notes))) \
    (define level 0) (define depth (make-parameter 0)) \
    (define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp))))) \
    (define-syntax either (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))";

/// How to make a container, look into one, and change it.
fn containers(reference: Reference) -> [[&'static str; 3]; 2] {
    let vector = ["(vector n)", "(vector-ref c 0)", "(vector-set! c 0 n)"];
    match reference {
        Reference::Mit | Reference::MitFromRight => {
            [vector, ["(list 0 n)", "(cadr c)", "(set-car! (cdr c) n)"]]
        }
        Reference::Racket => [vector, ["(box n)", "(unbox c)", "(set-box! c n)"]],
    }
}

/// Some of the words that the programs must have between them.
pub fn words(reference: Reference) -> &'static [&'static str] {
    match reference {
        Reference::Mit => &[
            "call/cc",
            "dynamic-wind",
            "raise-continuable",
            "fluid-let",
            "(eval ",
            "(swap! tmp",
            "cons-stream",
            "set-cdr!",
        ],
        Reference::MitFromRight => &["(- level", "(let loop", "(do ", ",@", "(count", "call/cc"],
        Reference::Racket => &[
            "let/cc",
            "(eval ",
            "let/ec",
            "#:when",
            "match-define",
            "for/fold",
            "for/or",
            "with-handlers",
            "parameterize",
            "set-box!",
            "make-hash",
            "define-values",
        ],
    }
}

#[derive(Clone, Default)]
struct Scope {
    integers: Vec<String>,
    continuations: Vec<String>,
    containers: Vec<String>,
}

struct Generator {
    rng: Rng,
    shapes: Vec<&'static str>,
    names_made: usize,
    /// Whether each literal is noted as it is evaluated, so that any change of order shows.
    notes_literals: bool,
}

pub fn program(reference: Reference, seed: u64) -> String {
    const GUARD: &str = "(guard (e (#t (if (number? e) e -1)))";
    let (own, catching) = match reference {
        Reference::Mit => (OF_MIT.to_vec(), GUARD),
        Reference::MitFromRight => ([OF_MIT, FROM_RIGHT, FROM_RIGHT].concat(), GUARD),
        Reference::Racket => {
            (OF_RACKET.to_vec(), "(with-handlers ((number? values) (exn? (lambda (e) -1)))")
        }
    };
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        shapes: [SHARED, &own].concat(),
        names_made: 0,
        notes_literals: reference == Reference::MitFromRight,
    };
    let [make, get, put] = containers(reference)[generator.rng.usize(..2)];
    // The shapes of `FROM_RIGHT` have many parts, so fewer levels of them make as long a program.
    let depth = if reference == Reference::MitFromRight { 3 } else { 4 };
    let body = generator.expression(&Scope::default(), depth);
    format!(
        "{DEFINITIONS} (define (make n) {make}) (define (get c) {get}) (define (put! c n) {put}) \
         (let ((answer {catching} {body}))) (cons answer notes))"
    )
}

impl Generator {
    fn one_of(&mut self, names: &[String]) -> Option<String> {
        self.rng.choice(names).cloned()
    }

    fn integer(&mut self, scope: &Scope) -> String {
        let variable = self.one_of(&scope.integers).filter(|_| self.rng.bool());
        variable.unwrap_or_else(|| self.rng.u8(..10).to_string())
    }

    fn expression(&mut self, scope: &Scope, depth: usize) -> String {
        if depth == 0 || (depth < 3 && self.rng.u8(..4) == 0) {
            return self.leaf(scope);
        }
        self.names_made += 1;
        let number = self.names_made;
        let shape = self.shapes[self.rng.usize(..self.shapes.len())];
        let mut inner = scope.clone();
        let mut text = String::new();
        for letter in shape.chars() {
            match letter {
                'E' => text += &self.expression(&inner, depth - 1),
                'N' => text += &self.integer(&inner),
                'A' | 'K' | 'C' => text += &format!("{}{number}", letter.to_ascii_lowercase()),
                '|' => {
                    inner.integers.extend(shape.contains('A').then(|| format!("a{number}")));
                    inner.continuations.extend(shape.contains('K').then(|| format!("k{number}")));
                    inner.containers.extend(shape.contains('C').then(|| format!("c{number}")));
                }
                '~' => inner = scope.clone(),
                other => text.push(other),
            }
        }
        text
    }

    fn leaf(&mut self, scope: &Scope) -> String {
        let n = self.integer(scope);
        match self.rng.u8(..4) {
            0 if let Some(k) = self.one_of(&scope.continuations) => format!("({k} {n})"),
            1 if let Some(c) = self.one_of(&scope.containers) => {
                format!("(begin (put! {c} {n}) 0)")
            }
            2 if let Some(c) = self.one_of(&scope.containers) => format!("(get {c})"),
            _ if self.notes_literals => format!("(begin (note! {n}) {n})"),
            _ => n,
        }
    }
}
