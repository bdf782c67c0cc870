//! The manual's table of commands comes from the command table.

use crate::debugger::COMMANDS;

#[test]
fn the_table_of_commands_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/debugger.md");
    let page = std::fs::read_to_string(path).unwrap();
    let mut table = String::from("<!-- commands -->\n");
    for (title, specs) in COMMANDS {
        table += &format!("\n### {title}\n\n| Command | Keys | Effect |\n|---|---|---|\n");
        for spec in specs {
            let keys: Vec<_> = spec.keys.iter().map(|(key, _)| format!("`{key}`")).collect();
            table += &format!(
                "| `{}` | {} | {} |\n",
                spec.usage.replace('|', "\\|"),
                keys.join(" "),
                spec.effect
            );
        }
    }
    let (start, end) =
        (page.find("<!-- commands -->").unwrap(), page.find("<!-- end -->").unwrap());
    let current = format!("{}{table}\n{}", &page[..start], &page[end..]);
    if std::env::var_os("STEPEX_UPDATE_DOCS").is_some() {
        std::fs::write(path, &current).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == current,
        "run STEPEX_UPDATE_DOCS=1 cargo test"
    );
}
