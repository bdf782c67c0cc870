mod syntax;

fn main() {}
