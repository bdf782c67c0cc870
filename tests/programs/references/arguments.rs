//! The arguments that built-ins are called with: ordinary ones and edge cases, sort by sort.

/// The first of each sort that a dialect can write is the most ordinary one.
#[rustfmt::skip]
pub const SORTS: &[&[&str]] = &[
    &["1", "0", "2", "3", "5", "8", "10", "16", "97"],
    &["-1", "-7", "12", "100000000000000000000", "-100000000000000000001", "-9223372036854775808"],
    &["1/2", "-7/2", "5/2", "1/3", "9/4", "-3/10"],
    &["#i2.0", "#i2.5", "#i0.0", "#i-0.0", "#i1.0", "#i-4.0", "#i0.1", "#i-1.5", "#i1e300", "#i1e-300",
      "+inf.0", "-inf.0", "+nan.0"],
    &["#f", "#t"],
    &[r"#\a", r"#\A", r"#\7", r"#\space", r"#\,", r"#\λ", r"#\newline"],
    &[r#"(string-copy "banana")"#, r#""banana""#, r#""""#, r#""a""#, r#""an""#, r#""Ba""#, r#"",""#,
      r#"" a,,b  c ""#, r#""12""#, r#""-0.25""#, r#""1/2""#, r#""ß λ""#, r#""~a!""#, r#""~s ~~ ~b~n""#],
    &["'a", "'b", "'apple"],
    &["(list 3 1 2)", "(list 1)", "(list 1 2 1 #i2.0)", "(list 4 -5 5)", "(list 1 2 3 4 5 6 7 8 9 10)"],
    &["'()"],
    &[r#"(list "a" "b" "a")"#, r"(list #\a #\b)", "(list 'a 'b #f)", r#"(list "banana" 1/2 #i0.1)"#],
    &["(list (list 1 2) (list 'a 3))", "(list (cons 1 2) (cons 'a 3) (cons 1 4))", "(list (list 1) 2 '())",
      r#"(list (list "a" 1) (list (list 1) 2))"#,
      "(list (list (list (list 1 2) 3) (list 4) 5) (list (list 6) 7) (list 8) 9)"],
    &["(cons 1 2)", "(cons 1 (cons 2 3))", "(cons (cons 'a 1) 2)", "(mcons 1 2)"],
    &["(vector 3 1 2)", "(vector)", r"(vector #\a #\b)", "'#(1 2 3)"],
    &["list", "+", "<", "-", "odd?", "equal?", "cons", "(lambda (x) x)", "(lambda (x) (* x x))",
      "(lambda (x) #f)", "(lambda () 7)", "(lambda (a b) (> a b))", "(lambda (a b c) (list c b a))",
      r"(lambda (x) #\x)"],
    &["(make-hash (list (list 1 2)))", "(make-hash)", "(make-hasheq (list (list 'a 2)))",
      "(let ((t (make-equal-hash-table))) (hash-table-set! t 1 2) t)", "(make-strong-eqv-hash-table)",
      "(hash 1 2)", "(hash)", "(hasheq 'a 2)"],
    &["(set 1 2)", "(set)", "(set 2 3)", "(mutable-set 1)"],
    &["(stream 3 1 2)", "(stream)", "(cons-stream 1 '())"],
    &["(delay 1)", "(make-posn 1 2)", "(void)", "(current-output-port)"],
];

/// For the readers of files, and only for them.
pub const FILES: &[&str] = &[
    concat!('"', env!("CARGO_MANIFEST_DIR"), "/tests/references/words.txt\""),
    concat!('"', env!("CARGO_MANIFEST_DIR"), "/tests/references/table.csv\""),
];
