(* One interpreter, for either rule of scope. *)

datatype term =
    Number of int
  | Name of string
  | Function of string * term
  | Call of term * term;

datatype value =
    Integer of int
  | Closure of string * term * (string * value) list;

signature SCOPE = sig
  val choose : {made : 'env, called : 'env} -> 'env
end;

functor Interpreter (Scope : SCOPE) = struct
  fun find (name : string, (known, value) :: others) =
        if name = known then value else find (name, others)
    | find (name, []) = raise Fail name

  fun eval (Number n, _) = Integer n
    | eval (Name name, env) = find (name, env)
    | eval (Function (name, body), env) = Closure (name, body, env)
    | eval (Call (f, a), env) =
        case (eval (f, env), eval (a, env)) of
          (Closure (name, body, made), argument) =>
            eval (body, (name, argument) :: Scope.choose {made = made, called = env})
        | _ => raise Fail "not a function"
end;

structure Static = Interpreter (fun choose {made, called = _} = made);
structure Dynamic = Interpreter (fun choose {made = _, called} = called);

val program =
  Call (Call (Function ("x", Function ("y", Name "x")), Number 1), Number 0);

Static.eval (program, [("x", Integer 2)]);
Dynamic.eval (program, [("x", Integer 2)]);
