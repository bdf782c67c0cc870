mod lang;
mod machine;
mod syntax;

fn main() {}
