(* A small interpreter, with an exception. *)

datatype term =
    Number of int
  | Name of string
  | Plus of term * term
  | Where of term * string * term;

exception Unknown of string;

fun find (name, []) = raise Unknown name
  | find (name, (known, value) :: others) =
      if name = known then value else find (name, others);

fun eval (Number n, _) = n
  | eval (Name name, env) = find (name, env)
  | eval (Plus (a, b), env) = eval (a, env) + eval (b, env)
  | eval (Where (body, name, meaning), env) =
      eval (body, (name, eval (meaning, env)) :: env);

fun answer term =
  Int.toString (eval (term, []))
  handle Unknown name => name ^ "?";

answer (Where (Plus (Name "x", Number 1), "x", Number 4));
answer (Plus (Number 1, Name "y"));
