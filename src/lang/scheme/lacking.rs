//! What other Schemes have and stepex does not, so that it can be refused by name.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::syntax::{Diagnostic, Problem, Tree};

const FORMS: &str = "define-syntax let-syntax letrec-syntax syntax-rules syntax-case \
    define-syntax-rule define-macro defmacro er-macro-transformer sc-macro-transformer \
    rsc-macro-transformer define-values let-values let*-values letrec-values receive case-lambda \
    parameterize fluid-let guard with-handlers match match* match-let match-define match-lambda \
    define/match define/contract for for* for/list for*/list for/fold for/sum for/and for/or \
    for/vector for/hash for/first for/last for/product let/cc let/ec define-datatype cases \
    define-type type-case define-structure define-integrable define-library import module module* \
    class define-class define-generic the-environment make-promise-lazy delay-force lazy \
    cond-expand include assertion-violation and-let* cut cute amb begin0 shared recur \
    struct-copy set!-values big-bang check-random check-exn test-case test-suite test-begin \
    trace untrace time implies nand nor stream-cons stream* thunk access cons-stream* circular-stream";

const PROCEDURES: &str = "call/cc call/ec call-with-current-continuation dynamic-wind values \
    within-continuation eval apply-hook interaction-environment system-global-environment \
    user-initial-environment scheme-report-environment nearest-repl/environment make-base-namespace \
    raise raise-continuable with-exception-handler error-object? error-object-message \
    error-object-irritants error? condition/report-string ignore-errors warn exit emergency-exit \
    read read-line read-char read-string peek-char char-ready? eof-object eof-object? load pp gensym \
    generate-uninterned-symbol make-parameter make-rectangular make-polar real-part imag-part \
    angle floor/ truncate/ exact-integer-sqrt partition span split-at bytevector make-bytevector \
    string->utf8 utf8->string compose compose1 curry curryr negate box unbox set-box! mcons mcar \
    mcdr set-mcar! set-mcdr! make-cell cell-contents set-cell-contents! weak-cons hash-set \
    hash-remove hash-update hash-map hash-for-each hasheq make-immutable-hash set-add set-member? \
    list->set set->list in-range in-list in-naturals shuffle permutations combinations group-by \
    2d-put! 2d-get list-sort merge-sort! sort! reverse! append-map! delete! vector-binary-search \
    vector-grow subvector->list bit-and bitwise-and bitwise-or bitwise-ior bitwise-xor bitwise-not \
    arithmetic-shift parallel-execute thread sleep with-timings gc-flip collect-garbage \
    procedure-arity compound-procedure? primitive-procedure? make-random-state random-seed \
    stream-accumulate stream-fold stream-take stream-flatten pretty-print ~a ~s ~v ~r fprintf eprintf \
    take-right drop-right take-while drop-while takef dropf zip unfold concatenate append* \
    append-reverse find-tail find-map filter! map! remove! remove* remf assf tree-copy alist-copy \
    alist-cons del-assq del-assv del-assoc lset-adjoin lset-union lset-difference lset-intersection \
    circular-list add-between cartesian-product check-duplicates index-where list-set list-update \
    inclusive-range const conjoin disjoin complement xor hash hash-table-fold hash-table-copy \
    hash-table-for-each hash-table-empty? alist->hash-table stream-append-map stream-last-pair \
    stream-write vector-head vector-tail vector-first vector-count vector-filter vector-member \
    vector-sort vector-take vector-drop string-replace string-search-all string-search-forward \
    string-index substring? string->int int->string string-upper-case? string-lower-case? \
    boolean->string write-to-string integer-floor integer-length log2 log10 tanh conjugate \
    degrees->radians radians->degrees random-integer random-real current-seconds struct? debug";

const FAMILIES: &str = "call-with- with-output- with-input- with-values open-input- open-output- \
    close-input- close-output- close-port current-input- bytevector- char-set regexp flo: fix: int: \
    environment- graphics- bit-string list*-of rb-tree wt-tree exn";

/// The names that libraries bring, after a word that the library's name contains.
const LIBRARIES: [(&str, &str); 3] = [
    (
        "image",
        "circle rectangle triangle ellipse star text line polygon regular-polygon rhombus overlay \
         overlay/xy overlay/align underlay beside beside/align above above/align place-image \
         empty-scene empty-image image? image-width image-height rotate scale flip-vertical \
         flip-horizontal add-line scene+line make-color bitmap crop frame text/font right-triangle",
    ),
    ("universe", "animate key=? mouse=? run-simulation"),
    ("sicp", "paint einstein wave segments->painter make-vect make-segment make-frame"),
];

/// Libraries that add nothing to what stepex has built in, or nothing that students use.
const BUILT_IN_LIBRARIES: &str = "racket racket/base racket/list racket/math racket/string \
    racket/bool racket/local racket/trace rackunit srfi/1 test-engine/racket-tests lang/posn";

fn is_among(words: &str, word: &str) -> bool {
    words.split_ascii_whitespace().any(|each| each == word)
}

pub fn is_form(name: &str) -> bool {
    // The reader asks this of every call.
    static NAMES: LazyLock<HashSet<&str>> =
        LazyLock::new(|| FORMS.split_ascii_whitespace().collect());
    NAMES.contains(name)
}

pub fn is_lacking(name: &str) -> bool {
    is_among(PROCEDURES, name)
        || FAMILIES.split_ascii_whitespace().any(|start| name.starts_with(start))
}

pub fn is_built_in_library(name: &str) -> bool {
    is_among(BUILT_IN_LIBRARIES, name)
}

pub fn not_supported(name: &str) -> Diagnostic {
    Diagnostic::invalid(format!("{name} is not supported by stepex"))
}

/// The refusal of a name that has no value, if it belongs to something that stepex lacks.
pub fn refusal(tree: &Tree, name: &str) -> Option<Diagnostic> {
    if is_lacking(name) {
        return Some(not_supported(name));
    }
    if name.bytes().all(|byte| byte == b'.') {
        return Some(Diagnostic::new(
            Problem::Failure,
            format!("{name} is a template's blank, and has yet to be filled in"),
        ));
    }
    let names_of = |library: &str| LIBRARIES.iter().find(|(word, _)| library.contains(word));
    let brings =
        |library: &&String| names_of(library).is_some_and(|(_, names)| is_among(names, name));
    let libraries = &tree.missing_libraries;
    if let Some(library) = libraries.iter().find(brings) {
        return Some(Diagnostic::invalid(format!(
            "{name} comes from {library}, which is not supported by stepex"
        )));
    }
    // A student's own slip is likelier than the rest of a library whose main names are known.
    let unknown = libraries.iter().find(|library| names_of(library).is_none())?;
    let message =
        format!("{name} is not defined here, and the library {unknown} is not supported by stepex");
    Some(Diagnostic::invalid(message))
}
