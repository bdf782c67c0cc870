//! The manual's table of commands comes from the command table.

use crate::debugger::commands::GROUPS;

#[test]
fn the_table_of_commands_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/debugger.md");
    let page = std::fs::read_to_string(path).unwrap();
    let mut table = String::from("<!-- commands -->\n");
    for group in GROUPS {
        table += &format!("\n### {}\n\n| Command | Keys | Effect |\n|---|---|---|\n", group.title);
        for command in group.commands {
            let keys: Vec<_> = command.key_names().iter().map(|key| format!("`{key}`")).collect();
            let synopsis = command.synopsis().replace('|', "\\|");
            table += &format!("| `{synopsis}` | {} | {} |\n", keys.join(" "), command.help);
        }
    }
    let start = page.find("<!-- commands -->").unwrap();
    let end = page.find("<!-- end -->").unwrap();
    let current = format!("{}{table}\n{}", &page[..start], &page[end..]);
    if std::env::var_os("STEPEX_UPDATE_DOCS").is_some() {
        std::fs::write(path, &current).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == current,
        "run STEPEX_UPDATE_DOCS=1 cargo test"
    );
}
