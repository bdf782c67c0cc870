//! The parts of the manual that are made from the code.

use stepex::debugger::commands::GROUPS;

fn path_of(name: &str) -> String {
    format!("{}/docs/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn page(name: &str) -> String {
    std::fs::read_to_string(path_of(name)).unwrap()
}

/// Checks that a page has `content` between `<!-- MARKER -->` and `<!-- end -->`.
pub fn check_section(name: &str, marker: &str, content: &str) {
    let opening = format!("<!-- {marker} -->\n");
    let old = page(name);
    let (before, rest) = old.split_once(&opening).unwrap();
    let (_, after) = rest.split_once("<!-- end -->").unwrap();
    let current = format!("{before}{opening}{content}\n<!-- end -->{after}");
    if std::env::var_os("STEPEX_UPDATE_DOCS").is_some() {
        std::fs::write(path_of(name), &current).unwrap();
    }
    assert!(page(name) == current, "run STEPEX_UPDATE_DOCS=1 cargo test");
}

#[test]
fn the_table_of_commands_is_current() {
    let mut table = String::new();
    for group in GROUPS {
        table += &format!("\n### {}\n\n| Command | Keys | Effect |\n|---|---|---|\n", group.title);
        for command in group.commands {
            let keys: Vec<_> = command.key_names().iter().map(|key| format!("`{key}`")).collect();
            let synopsis = command.synopsis().replace('|', "\\|");
            table += &format!("| `{synopsis}` | {} | {} |\n", keys.join(" "), command.help);
        }
    }
    check_section("debugger.md", "commands", &table);
}
