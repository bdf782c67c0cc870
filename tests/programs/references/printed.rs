//! Ways to compare two printed values that leave out one thing which may differ.

pub fn match_word_for_word(
    ours: &str,
    theirs: &str,
    are_alike: impl Fn(&str, &str) -> bool,
) -> bool {
    let [ours, theirs] =
        [ours, theirs].map(|text| text.split([' ', '\n', '(', ')']).collect::<Vec<_>>());
    ours.len() == theirs.len()
        && ours.iter().zip(theirs).all(|(ours, theirs)| are_alike(ours, theirs))
}

/// The number that a word is, if it is an inexact one.
pub fn inexact(word: &str) -> Option<f64> {
    let word = word.trim_start_matches("#i");
    match word.strip_suffix(".0") {
        Some(special) if special.ends_with(['n', 'f']) => special.parse().ok(),
        _ => word.parse().ok().filter(|_| word.contains(['.', 'e'])),
    }
}

/// `#[compound-procedure 12 f]` and `#<procedure:f>` become `#`.
pub fn without_labels(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while let Some(start) = rest.find("#[").or(rest.find("#<")) {
        kept += &rest[..=start];
        let close = if rest[start..].starts_with("#[") { ']' } else { '>' };
        rest = rest[start..]
            .split_once(close)
            .map_or("", |(_, after)| after.trim_start_matches(close));
    }
    kept + rest
}

/// Sorts the entries of each table and set in a printed value, and if `is_unordered`, the items of
/// the value itself. Nothing moves from one entry to another.
pub fn in_order(text: &str, is_unordered: bool) -> String {
    let text = without_labels(text);
    items(&mut text.chars(), is_unordered).join(" ")
}

/// Reads items up to a closing parenthesis.
fn items(text: &mut std::str::Chars, are_unordered: bool) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut is_in_string = false;
    while let Some(next) = text.next() {
        // A teaching language writes a table as `(make-hash (list ENTRY …))`.
        let makes_table = all[0].starts_with("make-") && all[0].contains("hash");
        let item = all.last_mut().unwrap();
        match next {
            '\\' => item.extend([next].into_iter().chain(text.next())),
            '"' => {
                is_in_string = !is_in_string;
                item.push(next);
            }
            _ if is_in_string => item.push(next),
            ')' => break,
            '(' => {
                let is_table = item.contains("#hash");
                let mut inner = items(text, false);
                if inner[0].starts_with("hash") {
                    let entries = inner[1..].chunks(2).map(|entry| entry.join(" "));
                    inner = [inner[0].clone()].into_iter().chain(entries).collect();
                }
                let is_set = inner[0].ends_with("set") || inner[0].starts_with("hash");
                if are_unordered || makes_table || is_table || is_set {
                    inner.sort();
                }
                *item += &format!("({})", inner.join(" "));
            }
            ' ' => all.push(String::new()),
            _ => item.push(next),
        }
    }
    all
}

#[test]
fn only_whole_entries_may_change_places() {
    let are_alike = |a, b| in_order(a, false) == in_order(b, false);
    assert!(are_alike("'#hash((1 . 2) (a . \") \"))", "'#hash((a . \") \") (1 . 2))"));
    assert!(are_alike("(list (set 1 '(2 3)))", "(list (set '(2 3) 1))"));
    assert!(are_alike("(hash 1 2 3 4)", "(hash 3 4 1 2)"));
    assert!(!are_alike("(hash 1 2 3 4)", "(hash 1 4 3 2)"));
    assert!(!are_alike("'#hash((1 . 2))", "'#hash((2 . 1))"));
    assert!(!are_alike("(set '(2 3))", "(set '(3 2))"));
    assert!(!are_alike("(set 12 3)", "(set 1 23)"));
    assert!(!are_alike("'(1 2)", "'(2 1)"));
    assert_eq!(in_order("'((2 1) 0)", true), "'((2 1) 0)");
}
