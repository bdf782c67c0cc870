(* Sorting a list, by patterns. *)

fun split [] = ([], [])
  | split [x] = ([x], [])
  | split (x :: y :: rest) =
      let val (xs, ys) = split rest
      in (x :: xs, y :: ys) end;

fun merge ([], ys) = ys
  | merge (xs, []) = xs
  | merge (x :: xs, y :: ys) =
      if x <= y then x :: merge (xs, y :: ys)
      else y :: merge (x :: xs, ys);

fun sort [] = []
  | sort [x] = [x]
  | sort items =
      let val (left, right) = split items
      in merge (sort left, sort right) end;

sort [3, 1, 4, 2];
