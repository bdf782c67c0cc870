//! Seeded programs of Standard ML that are well typed and that finish. They reuse a few names, so
//! that shadowing and captures abound, among constructors and operators too. They have spaces between
//! all tokens, so that one can be changed.

use fastrand::Rng;

const DECLARATIONS: &str = "\
datatype shape = Dot | Line of bool;
fun isOld Dot = true | isOld (Line b) = b;
structure Old = struct datatype shape = datatype shape end;
datatype shape = Dot | Line of int | Both of shape * shape;
exception Stop of int;
infix 5 +++;
fun a +++ b = 2 * a - b;
fun size Dot = 0 | size (Line n) = n | size (Both (a, b)) = size a + size b;
fun scale k n = k * n +++ 1;
fun a +++ b = a - b - b;
val op * = fn (a, b) => a * b - 1;
structure Pair = struct val start = 2 fun sum (a, b) = start + a + b end;
functor Guard (val limit : int) = struct exception Over of int fun pass n = if n > limit then raise Over limit else n end;
structure Low = Guard (val limit = 0) and High = Guard (val limit = Pair.start);
";

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Bool,
    Text,
    List,
    Pair,
    Option,
    Shape,
    Function,
}

/// Each type has its own letter for a hole in a form, and its own variables.
const HOLES: [(&str, Type, [&str; 2]); 8] = [
    ("I", Type::Int, ["x", "y"]),
    ("B", Type::Bool, ["b", "c"]),
    ("T", Type::Text, ["s", "t"]),
    ("L", Type::List, ["xs", "ys"]),
    ("P", Type::Pair, ["p", "q"]),
    ("O", Type::Option, ["m", "n"]),
    ("S", Type::Shape, ["u", "v"]),
    ("F", Type::Function, ["f", "g"]),
];

/// In a form, `A` is a hole of its own type. `I:x,y` is one in which `x` and `y` are bound.
const OF_ANY_TYPE: &[&str] = &[
    "if B then A else A",
    "let val x = I in A:x end",
    "let val y = I and x = I in A:x,y end",
    "let val ( x , y ) = P val xs = L:x,y in A:x,y,xs end",
    "let val f = F val s = T:f in A:f,s end",
    "let fun g 0 = I | g y = I:y in A:g end",
    "case L of [ ] => A | x :: xs => A:x,xs",
    "case O of SOME 0 => A | m as SOME y => A:m,y | NONE => A",
    "case S of Both ( u , Dot ) => A:u | ( Line x | Both ( _ , Line x ) ) => A:x | v => A:v",
    "( fn ( x , b ) => A:x,b ) ( I , B )",
    "( fn p => fn y => A:p,y ) P I",
    "A handle Stop x => A:x | Div => A",
    "( if B then raise Stop I else A ) handle Stop y => A:y",
    "let exception Stop of int in A handle Stop x => A:x end",
    "let val f = fn x => raise Stop x exception Stop of int in A:f handle Stop y => A:y end",
    "let exception Div in ( if B then raise Div else A ) handle Div => A end",
    "let val op + = fn ( x , y ) => I:x,y in A end",
    "( fn op +++ => A ) op -",
    "let fun xs @ ys = rev xs in A end",
    "# left { right = I , left = A }",
];

impl Type {
    fn leaves(self) -> &'static [&'static str] {
        match self {
            Type::Int => &["0", "1", "2", "~3", "Pair.start"],
            Type::Bool => &["true", "false"],
            Type::Text => &["\"\"", "\"a\\n\""],
            Type::List => &["[1,2]", "[0]", "(tl[5])"],
            Type::Pair => &["(1,2)", "(0,~1)"],
            Type::Option => &["(SOME 1)", "(Int.fromString\"\")"],
            Type::Shape => &["Dot", "(Line 2)"],
            Type::Function => &["abs", "~", "(scale 2)"],
        }
    }

    fn forms(self) -> &'static [&'static str] {
        match self {
            Type::Int => &[
                "I + I",
                "I - I",
                "I * I",
                "let fun nest 0 f = f 1 | nest k f = let exception Out in nest ( k - 1 ) ( if k = 2 then fn _ => raise Out else f ) handle Out => k + I end in nest 2 F end",
                "( fn x => let datatype maybe = NONE | SOME of int in case SOME x of NONE => 0 | SOME y => y end ) I",
                "I div I",
                "I mod I",
                "I +++ I",
                "F I",
                "# 2 P",
                "size S",
                "Pair.sum P",
                "Low.pass ( High.pass I ) handle Low.Over x => I:x",
                "High.pass I handle Low.Over x => x | High.Over y => I:y",
                "String.size T",
                "foldl op + I L",
                "foldr op +++ I L",
                "getOpt ( O , I )",
                "scale I I",
                "floor ( real I / 2.0 )",
                "let val r = ref I val w = r in w := I + ! r ; ! r end",
                "let val r = ref 2 in while ! r > 0 do r := ! r - 1 ; I + ! r end",
                "let fun down 0 = I | down k = up ( k - 1 ) and up k = 1 + down k in down 2 end",
                "let val w = Array.array ( 2 , I ) in Array.update ( w , 1 , I ) ; Array.foldl op - 0 w end",
            ],
            Type::Bool => &[
                "I < I",
                "L = L",
                "S <> S",
                "T >= T",
                "B andalso B",
                "B orelse B",
                "not B",
                "isOld ( if B then Old.Dot else Old.Line B )",
                "List.exists ( fn x => B:x ) L",
            ],
            Type::Text => &[
                "T ^ T",
                "Int.toString I",
                "String.concatWith T ( String.tokens Char.isSpace T )",
                "Substring.string ( Substring.dropl Char.isAlpha ( Substring.extract ( T , I , NONE ) ) )",
                "let val w = TextIO.openString ( T ^ \".\" ) in getOpt ( TextIO.inputLine w , T ) ^ TextIO.inputAll w end",
                "Int.fmt StringCvt.HEX I",
            ],
            Type::List => &[
                "I :: L",
                "L @ L",
                "[ I , I ]",
                "map F L",
                "rev L",
                "ListMergeSort.sort ( fn ( x , y ) => B:x,y ) L",
                "# 1 ( List.partition ( fn y => B:y ) L )",
            ],
            Type::Pair => &["( I , I )"],
            Type::Option => &["SOME I", "Option.map F O", "List.find ( fn x => B:x ) L"],
            Type::Shape => &["Line I", "Both ( S , S )"],
            Type::Function => &["fn x => I:x", "fn 0 => I | y => I:y", "F o F", "scale I"],
        }
    }
}

fn pick<'a>(rng: &mut Rng, all: &[&'a str]) -> &'a str {
    all[rng.usize(..all.len())]
}

fn expression(rng: &mut Rng, of: Type, depth: u8, visible: &[&str]) -> String {
    if depth == 0 {
        let own = HOLES.iter().filter(|hole| hole.1 == of).flat_map(|hole| hole.2);
        let variables: Vec<_> = own.filter(|name| visible.contains(name)).collect();
        return pick(rng, if variables.is_empty() { of.leaves() } else { &variables }).into();
    }
    let forms = if rng.bool() { OF_ANY_TYPE } else { of.forms() };
    let form = pick(rng, forms);
    let fill = |word: &str| {
        let (letter, bound) = word.split_once(':').unwrap_or((word, ""));
        let hole = HOLES.iter().find(|hole| hole.0 == letter).map(|hole| hole.1);
        let Some(wanted) = hole.or((letter == "A").then_some(of)) else { return word.into() };
        let visible: Vec<_> = visible.iter().copied().chain(bound.split(',')).collect();
        let depth = rng.u8(depth.saturating_sub(2)..depth);
        expression(rng, wanted, depth, &visible)
    };
    format!("( {} )", Vec::from_iter(form.split(' ').map(fill)).join(" "))
}

/// The declarations that every program has, and then its one expression.
pub fn parts(seed: u64) -> (&'static str, String) {
    let mut rng = Rng::with_seed(seed);
    let of = [Type::Int, Type::Int, Type::List, Type::Text][rng.usize(..4)];
    (DECLARATIONS, format!("SOME {} handle _ => NONE", expression(&mut rng, of, 4, &[])))
}

pub fn program(seed: u64) -> String {
    let (declarations, expression) = parts(seed);
    format!("{declarations}{expression}")
}
