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
structure Ref = struct datatype ref = datatype ref end
structure Either = struct datatype ('a, 'b) either = INL of 'a | INR of 'b end
structure IntInf = Int and LargeInt = Int and Int31 = Int and LargeReal = Real and Real64 = Real

structure StringCvt = struct
  datatype radix = BIN | OCT | DEC | HEX
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
  type ('a, 'b) reader = 'b -> ('a * 'b) option
  type cs = int
end

structure Substring = struct abstype substring = substring of string * int * int with end end
type substring = Substring.substring

structure TextIO = struct
  abstype instream = In and outstream = Out with end
  structure StreamIO = struct abstype instream = In with end end
  type vector = string and elem = char
end
structure IO = struct
  exception Io of {cause : exn, function : string, name : string}
  exception ClosedStream
end

structure OS = struct
  type syserror = int
  exception SysErr of string * syserror option
  structure Process = struct type status = int end
  structure Path = struct exception Path and InvalidArc end
  structure FileSys = struct
    abstype dirstream = Folder with end
    datatype file_id = File and access_mode = A_READ | A_WRITE | A_EXEC
  end
end

(* The remaining types serve only the members that stepex lacks. No run has a word, so one type of
   words does for all their sizes. *)

structure Word = struct datatype word = datatype word end
structure Word8 = Word and Word31 = Word and Word32 = Word and Word64 = Word and LargeWord = Word
structure CharVector = struct type vector = string and elem = char end
structure ArraySlice = struct abstype 'a slice = Slice with end end
structure VectorSlice = struct abstype 'a slice = Slice with end end
structure Array2 = struct
  datatype 'a array = Rows and traversal = RowMajor | ColMajor
  type 'a region = {base : 'a array, row : int, col : int, nrows : int option, ncols : int option}
end
structure Time = struct datatype time = Moment exception Time end
structure Timer = struct abstype cpu_timer = Processor and real_timer = Wall with end end
structure Random = struct abstype rand = State with end end
structure Date = struct
  abstype date = Day with end
  datatype weekday = Mon | Tue | Wed | Thu | Fri | Sat | Sun
  datatype month = Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | Nov | Dec
  exception Date
end
structure IEEEReal = struct
  exception Unordered
  datatype real_order = LESS | EQUAL | GREATER | UNORDERED and nan_mode = QUIET | SIGNALLING
  datatype float_class = NAN of nan_mode | INF | ZERO | NORMAL | SUBNORMAL
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO
  type decimal_approx = {kind : float_class, sign : bool, digits : int list, exp : int}
end
structure SMLofNJ = struct
  structure Cont = struct abstype 'a cont = Continuation with end end
  structure Susp = struct abstype 'a susp = Suspension with end end
end
