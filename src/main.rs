mod machine;
mod syntax;

fn main() {}
