;;; MIT Scheme's own rules. See ../rewrites.scm.

(rule (list-index p (x . xs)) (cond ((p x) 0) ((list-index p xs) => 1+) (else #f)))
(rule (list-index p xs ys . ls)
      (if ,(%all-pairs? xs ys ls)
          (cond ((apply p ,(%cars xs ys ls)) 0)
                ((apply list-index p ,(%cdrs xs ys ls)) => 1+)
                (else #f))
          #f))
