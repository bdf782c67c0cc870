;;; The rules of Racket's srfi/1. See ../rewrites.scm.
;;; They are those of mit.scm, but a term must write `add1`, since Racket has no `1+`.

(rule (list-index p (x . xs)) (cond ((p x) 0) ((list-index p xs) => add1) (else #f)))
(rule (list-index p xs ys . ls)
      (if ,(%all-pairs? xs ys ls)
          (cond ((apply p ,(%cars xs ys ls)) 0)
                ((apply list-index p ,(%cdrs xs ys ls)) => add1)
                (else #f))
          #f))
