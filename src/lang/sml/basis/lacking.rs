//! The names that SML/NJ has and stepex lacks. Using one is not the student's mistake.

/// The values, types, structures and signatures that the top level lacks.
const AT_TOP_LEVEL: &str = "use word substring Array2 ArraySlice BinIO Byte CharArray CharVector CM \
    CommandLine Compiler Control Date Int31 Int32 Int64 IO LargeWord ListMergeSort OS Position Posix \
    Random Real64 RealArray SMLofNJ Socket Substring Text Time Timer Unix Unsafe VectorSlice Word \
    Word8 Word8Array Word8Vector Word31 Word32 Word64 HashTable HashString IntBinaryMap IntBinarySet \
    IntListMap IntRedBlackMap IntRedBlackSet ListFormat Format Fifo Queue Atom \
    ARRAY BOOL CHAR INTEGER LIST LIST_PAIR MATH OPTION ORD_KEY ORD_MAP ORD_SET REAL STRING VECTOR";

const IN_STRUCTURES: &[(&str, &str)] = &[
    ("Array", "collate copy copyVec find findi maxLen"),
    ("Bool", "scan"),
    ("Char", "fromCString scan toCString"),
    ("General", "exnMessage exnName ignore before o"),
    ("IEEEReal", "INF NAN NORMAL SUBNORMAL TO_NEAREST TO_NEGINF TO_POSINF TO_ZERO ZERO"),
    ("Int", "fmt scan"),
    ("IntInf", "andb divMod fmt log2 notb orb quotRem scan xorb << ~>>"),
    ("LargeInt", "fmt scan"),
    (
        "Real",
        "checkFloat class copySign fromDecimal fromLarge fromManExp isNormal nextAfter precision radix realMod \
        sameSign scan signBit split toDecimal toInt toLarge toLargeInt toManExp unordered ?= *+ *-",
    ),
    ("String", "fromCString fromString maxSize scan toCString"),
    ("StringCvt", "BIN DEC EXACT HEX OCT cs dropl radix reader scanString skipWS splitl takel"),
    (
        "TextIO",
        "StreamIO canInput closeIn closeOut elem input lookahead openAppend openIn openOut \
        openString scanStream stdErr vector",
    ),
    ("Vector", "collate maxLen"),
];

/// The full name of everything that stepex lacks, such as `TextIO.openIn`.
pub fn lacking() -> impl Iterator<Item = String> {
    let members = IN_STRUCTURES.iter().flat_map(|(structure, members)| {
        members.split_whitespace().map(move |member| format!("{structure}.{member}"))
    });
    AT_TOP_LEVEL.split_whitespace().map(String::from).chain(members)
}
