(* A search tree, and what its versions share. *)

datatype 'a tree = Tip | Fork of 'a tree * 'a * 'a tree;

fun add key Tip = Fork (Tip, key, Tip)
  | add key (whole as Fork (left, own, right)) =
      case Int.compare (key, own) of
        LESS => Fork (add key left, own, right)
      | GREATER => Fork (left, own, add key right)
      | EQUAL => whole;

fun keys Tip = []
  | keys (Fork (left, own, right)) = keys left @ own :: keys right;

val small = add 8 (add 2 (add 5 Tip));
val trees = map (fn grow => grow small) [add 9, add 5];

map keys trees;
