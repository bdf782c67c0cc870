;;; The teaching languages' own rules. See ../rewrites.scm.

;; The last answer must be a boolean, like the others.
(rule (andmap p (x)) (and (p x) #t))
(rule (andmap p (x) (y)) (and (p x y) #t))
(rule (andmap p xs ys zs . ls)
      (if ,(%all-pairs? xs ys zs ls)
          (and (apply p ,(%cars xs ys zs ls)) (apply andmap p ,(%cdrs xs ys zs ls)))
          #t))

;; These two take any answer but #false for a yes, though the language's `if` does not.
(rule (memf p (? pair? xs)) (if (false? (p ,(car xs))) (memf p ,(cdr xs)) xs))
(rule (assoc k (x . xs) same?) (if (false? (same? k ,(car x))) (assoc k xs same?) x))
