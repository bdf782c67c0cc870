(* A function that returns a function. *)
fun scale k n = k * n;
val triple = scale 3;

let fun upto n =
      if n = 0 then 0
      else triple n + upto (n - 1)
in upto 2 end;
