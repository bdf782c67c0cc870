;;; The teaching languages' own rules. See ../rewrites.scm.

;; The last answer must be a boolean, like the others.
(rule (andmap p (x)) (and (p x) #t))
(rule (andmap p (x) (y)) (and (p x y) #t))
(rule (andmap p xs ys zs . ls)
      (if ,(%all-pairs? xs ys zs ls)
          (and (apply p ,(%cars xs ys zs ls)) (apply andmap p ,(%cdrs xs ys zs ls)))
          #t))
