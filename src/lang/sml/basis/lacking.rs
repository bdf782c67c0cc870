//! What SML/NJ has and stepex lacks. Using it is not the student's mistake, and a file that only
//! mentions it must load. So `lacking.txt` gives the types, and the refusal waits for the run.

use super::{Entry, Implementation, entry};
use crate::machine::{Call, Outcome, Value};
use crate::syntax::{Diagnostic, Symbol};

/// A line with a structure's name, and then lines of `names : type`. The prelude has their types.
const TYPED: &str = include_str!("lacking.txt");

/// The names that have no types here, and so are refused as soon as a program is checked.
pub const UNTYPED: &str = "use CM.make CM._ BinIO Byte CharArray Compiler Control Int32 Int64 Position \
    Posix RealArray Socket Text Unix Word8Array Word8Vector \
    OS.IO SMLofNJ._ TextIO.StreamIO._ Unsafe._ \
    Atom BinaryMapFn BinarySetFn Fifo Format HashString HashTable IntBinaryMap IntBinarySet \
    IntListMap IntRedBlackMap IntRedBlackSet ListFormat ListMapFn ListSetFn Queue RedBlackMapFn \
    RedBlackSetFn SplayMapFn SplaySetFn \
    ARRAY BOOL CHAR INTEGER LIST LIST_PAIR MATH OPTION ORD_MAP ORD_SET REAL STRING SUBSTRING VECTOR WORD";

pub fn entries() -> Vec<Entry> {
    let (mut entries, mut structure) = (vec![], "");
    for line in TYPED.lines() {
        let Some((names, written_type)) = line.split_once(" : ") else {
            structure = line;
            continue;
        };
        entries.extend(names.split_whitespace().map(|name| {
            let name = Symbol::new(&[structure, name].join(".")).as_str();
            entry(name, Some(written_type), Implementation::Lacking)
        }));
    }
    entries
}

pub fn refuse_call(call: &mut Call) -> Outcome<Value> {
    let refusal = Diagnostic::unsupported(call.name.as_str());
    let writes = matches!(call.name.as_str(), "TextIO.openOut" | "TextIO.openAppend");
    Err(if writes { refusal.help("no program writes a file here") } else { refusal }.into())
}

/// Refuses the constant whose name, or the word whose numeral, is the argument.
pub fn refuse_constant(call: &mut Call) -> Outcome<Value> {
    let text = call.inspector().brief(call.args[0]);
    let what = if text.starts_with("0w") { format!("a word, such as {text},") } else { text };
    Err(Diagnostic::unsupported(&what).into())
}
