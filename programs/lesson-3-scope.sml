(* Which k? Press S to change scope. *)
(* note: The first k, which addK can see where it is written. *)
val k = 1;
fun addK n =
  (* note: Static scope looks where addK was written; dynamic, where it was called. *)
  n + k;

(* note: A second k, which only the caller can see. *)
let val k = 100 in
  (* note: Which k will addK find? *)
  addK 5
end;
