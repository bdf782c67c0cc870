(* 11 or 31? Press S to change scope. *)
let val base = 1
    val bonus = base * 10
    val base = 3
in bonus + 1 end;
