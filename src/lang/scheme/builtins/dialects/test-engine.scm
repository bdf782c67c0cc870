;;; The teaching languages' checks in a dialect whose `if` takes any value. See ../rewrites.scm.

(rule (check-satisfied v (? procedure? p))
      (if (boolean=? (p v) #t) (void) (error ,(%dissatisfaction v p))))
