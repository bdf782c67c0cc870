//! Seeded programs of several modules, in mixed dialects, whose names are chosen to collide.
//!
//! Every expression gives a number, and the generator knows only what *sort* of thing each name is.
//! It has no idea of hygiene beyond this: a macro's template is generated in the scope of its
//! definition, and a use in the scope of that use. Racket says what the answer is.

use std::collections::BTreeMap;

use fastrand::Rng;

use stepex::lang::scheme::libraries::Library;

/// Few, so that they collide. The later ones hide built-ins and keywords that templates use.
const NAMES: [&str; 14] = [
    "t", "a", "helper", "loop", "point", "x", "list", "car", "max", "remove", "let", "if", "and",
    "else",
];
/// A teaching language lets nothing hide a keyword, and no definition hide a built-in.
const PLAIN_NAMES: usize = 6;

/// Each binds `X`, and perhaps `Y`. In `N` neither is in scope. In `B` both are numbers, in `F`
/// `X` is a function, in `M` it is a macro, and in `O` it is nothing that can be used. `P` is
/// the variable of a macro's pattern. `match-define` binds only one name, since Racket's takes a
/// template's name and a user's for the same if they are spelt alike.
const BINDERS: &str = "
    (let ((X N)) B)
    (let ((X N) (Y N)) B)
    (let* ((X N) (Y (+ X 1))) B)
    ((lambda (X Y) B) N N)
    (letrec ((X (lambda (Y) (+ Y 1))) (Y 2)) F)
    (local ((define (X Y) (+ Y 2)) (define Y 3)) F)
    (let X ((Y N)) O)
    (let () (define X 4) (define Y 5) B)
    (let () (define (X Y) (+ Y 3)) (define Y 1) F)
    (let ((X N)) (set! X (+ X 1)) B)
    (do ((X N (+ X 1)) (Y 0 (+ Y 1))) ((= Y 2) B))
    (let-syntax ((X (syntax-rules () ((_ P) (+ P N))))) M)
    (letrec-syntax ((X (syntax-rules () ((_ P) (+ P 6))))) M)
    (let-values (((X Y) (values N N))) B)
    (let*-values (((X) N) ((Y) 7)) B)
    (letrec-values (((X Y) (values 1 2))) B)
    (let () (define-values (X Y) (values 8 9)) B)
    (call-with-values (lambda () (values N N)) (lambda (X Y) B))
    ((case-lambda ((X) 0) ((X Y) B)) N N)
    ((lambda (X (Y X) #:key (key 0)) B) N)
    (let/cc X (let ((Y 1)) O))
    (match (list N N) ((list X Y) B))
    (match* (N N) (((? number? X) Y) #:when (= X X) B))
    ((match-lambda (X B)) N)
    (match-let (((vector X Y) (vector N N))) B)
    (match-let* ((X N) (Y 1)) B)
    (let () (match-define (cons X _) (cons 2 3)) B)
    (let () (define/match (X Y) ((_) Y)) (define Y 6) F)
    (for/sum ((X (list N N)) (Y (in-range 2))) B)
    (for/fold ((X N)) ((Y (in-range 2))) B)
    (apply + (for*/list ((X (list N)) (Y (list 1))) B))
    (let ((Y N)) (struct X (field)) (+ (X-field (X Y)) O))
    (let ((Y N)) (define-struct X (field)) (+ (X-field (make-X Y)) O))
    (let ((Y N)) (define-struct cell (field) #:mutable) (shared ((X (make-cell 1))) O))";

/// The meaning of the later ones depends on whose built-ins and forms they are.
const OTHERS: &str = "
    (+ N N)
    (max N N)
    (car (list N N))
    (if (< N 9) N N)
    (cond ((and (< N 9) (< N 20)) N) (else N))
    (if (member N (list 1 2 3)) N N)
    (case (list N) (((1) (2) (3)) N) (else N))
    (length (remove 1 (list 1 N 1)))
    (length (remove odd? (list 1 N 1)))";

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Number,
    Function,
    /// `(m EXPRESSION)`
    Macro,
    /// `(m NAME EXPRESSION)`, which binds the name to a number.
    Binder,
    /// `(m NAME)`, which defines the name as a function, and a helper of its own beside it.
    Definer,
    Unusable,
}

type Scope = BTreeMap<String, Sort>;

#[derive(Clone, Copy, PartialEq)]
pub struct Dialect {
    language: &'static str,
    /// A library that it requires as well.
    library: Option<&'static str>,
    /// Whether it has only `#%require` and `#%provide`, or their older names.
    is_old: bool,
}

pub const RACKET: Dialect = Dialect { language: "racket", library: None, is_old: false };
const TEACHING: Dialect = Dialect { language: "lang/htdp-intermediate-lambda", ..RACKET };
pub const MIXED: &[Dialect] = &[
    RACKET,
    Dialect { library: Some("srfi/1"), ..RACKET },
    Dialect { language: "racket/base", ..RACKET },
    Dialect { language: "eopl", ..RACKET },
    Dialect { language: "r5rs", library: None, is_old: true },
    Dialect { language: "mzscheme", library: None, is_old: true },
    TEACHING,
];

/// The name and the text of each file. The last is the main one.
pub fn program(seed: u64, dialects: &[Dialect]) -> Vec<(String, String)> {
    let mut generator = Generator { rng: Rng::with_seed(seed), dialect: RACKET };
    let count = generator.rng.usize(2..=4);
    let mut exports = vec![];
    let file = |index| {
        let is_main = index + 1 == count;
        // A teaching language has no `provide`.
        let allowed = dialects.iter().filter(|&&dialect| is_main || dialect != TEACHING);
        generator.dialect = **generator.rng.choice(&Vec::from_iter(allowed)).unwrap();
        let (text, provided) = generator.module(index, &exports, is_main);
        exports.push((generator.dialect.language == "r5rs", provided));
        (format!("m{index}.rkt"), text)
    };
    (0..count).map(file).collect()
}

struct Generator {
    rng: Rng,
    /// The dialect of the module that is being written.
    dialect: Dialect,
}

fn with(scope: &Scope, names: &[(&str, Sort)]) -> Scope {
    scope.clone().into_iter().chain(names.iter().map(|&(name, sort)| (name.into(), sort))).collect()
}

fn words(shape: &str) -> impl Iterator<Item = &str> {
    shape.split([' ', '(', ')']).filter(|word| !word.is_empty())
}

impl Generator {
    fn name(&mut self, taken: impl Fn(&str) -> bool) -> &'static str {
        let names = &NAMES[..if self.dialect == TEACHING { PLAIN_NAMES } else { NAMES.len() }];
        let free = Vec::from_iter(names.iter().copied().filter(|name| !taken(name)));
        self.rng.choice(free).unwrap_or("spare")
    }

    /// Whether a shape is right in this dialect, and has no word that the scope hides.
    fn can_write(&self, shape: &str, scope: &Scope) -> bool {
        let has = |library, word| Library::named(library).unwrap().find(word).is_some();
        let Dialect { language, library, .. } = self.dialect;
        let is_rackets = language.starts_with("racket");
        let is_known = |word| word == "else" || has(language, word) || !has("racket", word);
        let has_parts = |parts: &[&str]| parts.iter().any(|part| shape.contains(part));
        words(shape).all(|word| !scope.contains_key(word) && is_known(word))
            && (is_rackets || !has_parts(&["#:", "remove"]))
            && (self.dialect != TEACHING || !has_parts(&["(let ()", "(let X", "struct", "letrec"]))
            && !has_parts(&[if library.is_some() { "remove 1" } else { "remove odd?" }])
    }

    fn shape(&mut self, table: &'static str, scope: &Scope, wanted: &str) -> Option<&'static str> {
        let shapes = table.trim().lines().map(str::trim);
        let shapes =
            Vec::from_iter(shapes.filter(|it| it.contains(wanted) && self.can_write(it, scope)));
        self.rng.choice(shapes)
    }

    fn expression(&mut self, scope: &Scope, depth: usize) -> String {
        let is_usable = |sort| {
            sort == Sort::Number || (depth > 0 && !matches!(sort, Sort::Definer | Sort::Unusable))
        };
        let usable = Vec::from_iter(scope.iter().filter(|&(_, &sort)| is_usable(sort)));
        let table = if self.rng.usize(..3) == 0 { OTHERS } else { BINDERS };
        if depth > 0
            && self.rng.bool()
            && let Some(shape) = self.shape(table, scope, "")
        {
            let bound = self.name(|name| words(shape).any(|word| word == name));
            return self.fill(shape, bound, scope, "0", depth - 1);
        }
        match self.rng.choice(usable) {
            Some((name, &sort)) => self.use_of(name, sort, scope, depth.saturating_sub(1)),
            None => self.rng.u8(..10).to_string(),
        }
    }

    fn use_of(&mut self, name: &str, sort: Sort, scope: &Scope, depth: usize) -> String {
        match sort {
            Sort::Number => name.into(),
            Sort::Function | Sort::Macro => format!("({name} {})", self.expression(scope, depth)),
            Sort::Binder => {
                let bound = self.name(|_| false);
                let body = self.expression(&with(scope, &[(bound, Sort::Number)]), depth);
                format!("({name} {bound} (+ {bound} {body}))")
            }
            Sort::Definer | Sort::Unusable => "0".into(),
        }
    }

    /// A shape with `x` for its `X`. `inside` is added to what is in the scope of that.
    fn fill(&mut self, shape: &str, x: &str, scope: &Scope, inside: &str, depth: usize) -> String {
        let y = self.name(|name| name == x || words(shape).any(|word| word == name));
        let has_y = shape.contains('Y');
        let part = |letter| {
            let sort = match letter {
                'X' => return x.into(),
                'Y' => return y.into(),
                'P' => return format!("part{depth}"),
                'N' => return self.expression(scope, depth),
                'B' => Sort::Number,
                'F' => Sort::Function,
                'M' => Sort::Macro,
                'O' => Sort::Unusable,
                _ => return letter.to_string(),
            };
            let inner = with(scope, &[(x, sort), (y, Sort::Number)][..1 + usize::from(has_y)]);
            let own = self.use_of(x, sort, &inner, 0);
            format!("(+ {inside} {own} {})", self.expression(&inner, depth))
        };
        shape.chars().map(part).collect()
    }

    /// A binding form around a pattern's variable `e`, which binds `bound` or else a name of its own.
    fn template(&mut self, bound: Option<&str>, scope: &Scope) -> String {
        let wanted = if bound.is_some() { "B" } else { "" };
        let shape = self.shape(BINDERS, scope, wanted).unwrap();
        let own = self.name(|name| words(shape).any(|word| word == name));
        self.fill(shape, bound.unwrap_or(own), scope, "e", 1)
    }

    fn definition(&mut self, name: &str, scope: &Scope) -> (String, Sort) {
        let rules = |pattern, template| {
            format!("(define-syntax {name} (syntax-rules () ((_ {pattern}) {template})))")
        };
        let definer = scope.iter().find(|&(_, &sort)| sort == Sort::Definer);
        let parameter = self.name(|_| false);
        let in_function = with(scope, &[(parameter, Sort::Number)]);
        match self.rng.usize(..if self.dialect == TEACHING { 3 } else { 8 }) {
            0 => (format!("(define {name} {})", self.expression(scope, 1)), Sort::Number),
            2 | 7 if let Some((definer, _)) = definer => {
                (format!("({definer} {name})"), Sort::Function)
            }
            1 | 2 => (
                format!("(define ({name} {parameter}) {})", self.expression(&in_function, 2)),
                Sort::Function,
            ),
            3 | 4 => (rules("e", self.template(None, scope)), Sort::Macro),
            5 | 6 => (rules("v e", self.template(Some("v"), scope)), Sort::Binder),
            _ => {
                let own = self.name(|it| it == parameter);
                let body = self.expression(&with(&in_function, &[(own, Sort::Number)]), 1);
                let both =
                    format!("(begin (define {own} 5) (define (v {parameter}) (+ {own} {body})))");
                (rules("v", both), Sort::Definer)
            }
        }
    }

    /// Some of a module's exports, perhaps under other names, that clash with nothing in `scope`.
    fn requirement(&mut self, index: usize, exports: &Scope, scope: &mut Scope) -> Vec<String> {
        let path = format!("\"m{index}.rkt\"");
        let Dialect { library, is_old, .. } = self.dialect;
        // `srfi/1` has names of its own, which no other import may have.
        let is_taken = |scope: &Scope, name: &str| {
            scope.contains_key(name)
                || library.is_some_and(|it| Library::named(it).unwrap().find(name).is_some())
        };
        // A teaching language can require only the whole of a module, and any module can do that.
        if self.dialect == TEACHING || self.rng.usize(..4) == 0 {
            if exports.keys().any(|name| is_taken(scope, name)) {
                return vec![];
            }
            scope.extend(exports.clone());
            return vec![path];
        }
        let mut specs = vec![];
        if self.rng.usize(..3) == 0 {
            scope.extend(exports.iter().map(|(name, &sort)| (format!("m{index}:{name}"), sort)));
            specs.push(format!(
                "({} m{index}: {path})",
                if is_old { "prefix" } else { "prefix-in" }
            ));
        }
        for (old, &sort) in exports {
            let new =
                if is_taken(scope, old) { self.name(|name| is_taken(scope, name)) } else { old };
            if !is_taken(scope, new) && self.rng.usize(..5) > 0 {
                scope.insert(new.into(), sort);
                specs.push(match is_old {
                    true => format!("(rename {path} {new} {old})"),
                    false => format!("(only-in {path} ({old} {new}))"),
                });
            }
        }
        specs
    }

    /// The text of a module, and what it provides.
    fn module(
        &mut self,
        index: usize,
        earlier: &[(bool, Scope)],
        is_main: bool,
    ) -> (String, Scope) {
        let Dialect { language, library, is_old } = self.dialect;
        let prefix = if language == "r5rs" { "#%" } else { "" };
        let (mut scope, mut specs) = (Scope::new(), Vec::from_iter(library.map(String::from)));
        for (index, (is_r5rs, exports)) in earlier.iter().enumerate() {
            let mut exports = exports.clone();
            // stepex refuses a macro that works on the other kind of lists.
            for sort in exports.values_mut().filter(|_| *is_r5rs != (language == "r5rs")) {
                if matches!(sort, Sort::Macro | Sort::Binder | Sort::Definer) {
                    *sort = Sort::Unusable;
                }
            }
            specs.extend(self.requirement(index, &exports, &mut scope));
        }
        let mut lines =
            Vec::from_iter(specs.iter().map(|spec| format!("({prefix}require {spec})")));

        // A definition hides an import, or a built-in, even above itself.
        let mut names = vec![];
        for _ in 0..self.rng.usize(2..=4) {
            let may_hide = self.dialect != TEACHING;
            let name =
                self.name(|name| names.contains(&name) || (!may_hide && scope.contains_key(name)));
            if scope.insert(name.into(), Sort::Unusable).is_none() || name != "spare" {
                names.push(name);
            }
        }
        let mut exports = Scope::new();
        for &name in &names {
            let (text, sort) = self.definition(name, &scope);
            lines.push(text);
            scope.insert(name.into(), sort);
            exports.extend((self.rng.usize(..4) > 0).then(|| (name.into(), sort)));
        }
        if !is_main {
            lines.insert(
                0,
                format!("({prefix}provide {})", Vec::from_iter(exports.keys().cloned()).join(" ")),
            );
        }

        let uses = scope
            .iter()
            .filter(|_| is_main)
            .map(|(name, &sort)| self.use_of(name, sort, &scope, 1));
        let uses = Vec::from_iter(uses).join(" ");
        let last = format!("(+ 0 0 {uses} {})", self.expression(&scope, 2));
        // stepex shows the values of a main file even where Racket keeps them to itself.
        let is_silent = is_main && (is_old || language == "eopl");
        lines.push(if is_silent { format!("(display {last})") } else { last });
        let body = lines.join("\n");
        let text = match self.dialect {
            TEACHING => format!("#lang htdp/isl+\n{body}"),
            _ if language == "r5rs" || self.rng.bool() => format!("#lang {language}\n{body}"),
            _ => format!("(module m{index} {language}\n{body})"),
        };
        (text, exports)
    }
}
