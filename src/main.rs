mod debugger;
mod files;
mod history;
mod lang;
mod machine;
mod syntax;
mod view;

fn main() {}
