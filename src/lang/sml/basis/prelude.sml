(* The types and the constructors of the Basis. Its functions are in the files beside this one. *)

type unit = {}
datatype bool = false | true
datatype 'a list = nil | op :: of 'a * 'a list
datatype 'a ref = ref of 'a
datatype 'a option = NONE | SOME of 'a
datatype order = LESS | EQUAL | GREATER

exception Bind and Chr and Div and Domain and Empty and Match and Option and Overflow
exception Size and Span and Subscript
exception Fail of string

structure General = struct
  datatype order = datatype order
  exception Bind = Bind and Chr = Chr and Div = Div and Domain = Domain and Fail = Fail
  exception Match = Match and Overflow = Overflow and Size = Size and Span = Span
  exception Subscript = Subscript
end
structure Bool = struct datatype bool = datatype bool end
structure Int = struct datatype int = datatype int end
structure Real = struct datatype real = datatype real end
structure Char = struct datatype char = datatype char end
structure String = struct datatype string = datatype string end
structure Vector = struct datatype vector = datatype vector end
structure Array = struct datatype array = datatype array end
structure List = struct datatype list = datatype list exception Empty = Empty end
structure Option = struct datatype option = datatype option exception Option = Option end
structure ListPair = struct exception UnequalLengths end
structure IEEEReal = struct exception Unordered end

structure StringCvt = struct
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option
end

structure TextIO = struct
  abstype instream = In with end
  abstype outstream = Out with end
end
