//! Features whose work must not grow with data that they do not look at. The machine's own count of its
//! effort and its memory stand in for a clock.

use crate::{in_racket, loader, rows, run};
use stepex::lang::Loader;
use stepex::machine::{Abandoned, Alarm, Halt, Machine};

/// What a run prints, its effort, and the most memory that it has at the end of a slice.
fn cost(program: &Loader) -> (String, u64, usize) {
    let mut machine = Machine::new(program.load().unwrap().program, program.options.limits);
    let mut memory = 0;
    while machine.halt().is_none() {
        machine.run(u64::MAX, 1000, &mut ());
        memory = memory.max(machine.bytes());
    }
    assert!(matches!(machine.halt(), Some(Halt::Finished)), "{}", run(program));
    (machine.transcript().trim().into(), machine.effort(), memory)
}

/// Each program's value is N.
const PROGRAMS: &str = r#"
    (define t (make-strong-eqv-hash-table)) (define l (map list (iota N))) (for-each (lambda (k) (hash-table-set! t k 1)) l) (apply + (map (lambda (k) (hash-table-ref t k)) l)) => scm
    (define t (make-equal-hash-table)) (do ((i 0 (+ i 1))) ((= i N) (hash-table-size t)) (hash-table-set! t (append (make-list 99 0) (list i)) i)) => scm
    (define s (make-string N #\a)) (do ((i 0 (+ i 1))) ((= i N) i) (string-set! s i #\b) (string<? s "c") (string-search-forward "b" s 0)) => scm
    (struct p (x)) (define l (build-list N p)) (define t (for/hash ([k l]) (values k 1))) (for/sum ([k (remove-duplicates l)]) (hash-ref t k)) => rkt
    (hash-count (for/hash ([i N]) (values (list (λ () i) (box i)) i))) => rkt
    (set-count (for/set ([i N]) (hash 'x (set (list i))))) => rkt
    (let drain ([s (list->set (range N))] [n 0]) (if (set-empty? s) n (drain (set-remove s (set-first s)) (+ n 1)))) => rkt
    (set-count (for/fold ([s (set)]) ([i N]) (subset? s (set)) (set-intersect s (set i)) (set-union (set-subtract (set i) s) s))) => rkt
    (define (count l) (match l ['() 0] [(list _ more ...) (+ 1 (count more))])) (count (range N)) => rkt
    (let walk ([l (range N)] [n 0]) (if (and (list? l) (pair? l) (index-of l (car l))) (walk (remove (car l) l) (+ n 1)) n)) => rkt
    (define (count s) (if (string=? s "") 0 (+ 1 (count (substring s 1))))) (count (make-string N #\a)) => rkt
    fun count s = if s = "" then 0 else 1 + count (String.extract (s, 1, NONE)); count (implode (List.tabulate (N, fn _ => #"a"))); => sml
    val l = List.tabulate (N, fn _ => 1); foldl (fn (x, a) => a + List.nth (l, x) * hd (List.take (List.drop (l, x), x))) 0 l; => sml
    datatype t = L | B of t * t; fun d 0 = L | d n = let val s = d (n - 1) in B (s, s) end; if d N = d N then N else 0; => sml
"#;

#[test]
fn ten_times_the_size_takes_about_ten_times_the_effort_and_the_memory() {
    for (text, extension) in rows(PROGRAMS) {
        let [small, large] = [1000, 10_000].map(|size: usize| {
            let text = text
                .replace("NONE", "none")
                .replace('N', &size.to_string())
                .replace("none", "NONE");
            let (printed, effort, memory) =
                cost(&if extension == "rkt" { in_racket(&text) } else { loader(extension, &text) });
            assert_eq!(printed.lines().last(), Some(size.to_string().as_str()), "{text}");
            (effort, memory)
        });
        assert!(large.0 < 15 * small.0 && large.1 < 15 * small.1, "{small:?} {large:?}: {text}");
    }
}

#[test]
fn a_part_of_a_string_and_the_whole_change_apart() {
    let text = r#"
        (define whole (make-string 200 #\a))
        (define part (substring whole 10 200))
        (define inner (substring part 10 180))
        (string-set! whole 20 #\w)
        (string-set! part 11 #\p)
        (map (lambda (s i) (substring s i (+ i 3))) (list whole part inner) '(20 10 0))"#;
    assert_eq!(run(&loader("scm", text)), r#"("waa" "apa" "aaa")"#);
}

#[test]
fn a_search_finds_text_at_any_place() {
    let text = r#"
        (define (at n m) (string-search-forward (make-string m #\λ) (string-append (make-string n #\a) (make-string m #\λ) "b") 0))
        (every (lambda (m) (every (lambda (n) (eqv? (at n m) n)) (iota 200))) '(1 2 63 64 65 130))
        (list (string-search-forward "" "" 0) (string-search-forward "ab" "a" 0))"#;
    assert_eq!(run(&loader("scm", text)), "#t\n(0 #f)");
}

#[test]
fn a_key_that_is_equal_only_to_itself_is_found_after_collections() {
    let text = "
        (struct node (id))
        (define keys (for/list ([i 300]) (make-vector 50) (list (node i) (string #\\a) (λ () i))))
        (define by-parts (for/hash ([k keys] [i 300]) (values k i)))
        (define by-identity (make-hasheq))
        (for* ([k keys] [part k]) (hash-set! by-identity part #t))
        (for ([i 3000]) (make-vector 100))
        (equal? (for/list ([k keys]) (hash-ref by-parts (map values k))) (range 300))
        (for*/and ([k keys] [part k]) (hash-ref by-identity part #f))
        (list (hash-count by-identity) (hash-ref by-identity (node 0) 'none))";
    assert_eq!(run(&in_racket(text)), "#t\n#t\n'(900 none)");
}

#[test]
fn the_first_of_a_large_set_depends_only_on_its_members() {
    let text = "
        (define grown (list->set (range 500)))
        (define shrunk (set-subtract (list->set (range 5000 -1 -1)) (list->set (range 500 5001))))
        (let both ([a grown] [b shrunk])
          (or (set-empty? a) (and (= (set-first a) (set-first b)) (both (set-rest a) (set-rest b)))))";
    assert_eq!(run(&in_racket(text)), "#t");
}

#[test]
fn a_list_is_no_list_once_its_end_is_changed() {
    let text =
        "(define l (list 1 2)) (list? l) (set-cdr! (cdr l) l) (list? l) (set-cdr! l '()) (list? l)";
    assert_eq!(run(&loader("scm", text)), "#t\n#f\n#t");
}

#[test]
fn a_built_in_on_large_data_heeds_the_alarm() {
    let cases = r#"
        (define l (range 200000)) => (length l) (list->set l) (remove-duplicates l) (flatten l) (member -1 l) (list-ref l 199999)
        (define s (make-string 400000 #\a)) => (string-ci=? s s) (string-split s "a") (string-contains? s "b") (string-upcase s)
        (define v (make-vector 200000 0)) => (vector-append v v) (vector-copy v) (vector-fill! v 1)
        (define t (make-hash (map cons (range 30000) (range 30000)))) => (hash-copy t)"#;
    for (data, calls) in rows(cases) {
        for call in calls.replace(") (", ")\n(").lines() {
            let program =
                in_racket(&format!("{data} (display \"made\") {call}")).load().unwrap().program;
            let mut machine = Machine::new(program, Default::default());
            while machine.transcript().is_empty() {
                machine.run(machine.clock().ticks + 1, u64::MAX, &mut ());
            }
            let outcome = machine.run_impatiently(u64::MAX, u64::MAX, &mut (), &Alarm::ringing());
            assert_eq!(outcome, Err(Abandoned::Alarm), "{call}");
        }
    }
}
