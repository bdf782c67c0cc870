;;; The rules for `--order right`. See ../rewrites.scm.
;;;
;;; MIT Scheme's `map` calls its procedure on the first item first. In a term that is evaluated from
;;; the right, that call must therefore stand last, so the operands of `cons` and `+` change places.

(rule (map f (x . xs)) (%xcons (map f xs) (f x)))
(rule (map f (x . xs) (y . ys)) (%xcons (map f xs ys) (f x y)))
(rule (map f a b c . ls)
      (if ,(%all-pairs? a b c ls)
          (%xcons (apply map f ,(%cdrs a b c ls)) (apply f ,(%cars a b c ls)))
          '()))
(define %xcons (lambda (rest first) (cons first rest)))

(rule (count p (x . xs)) (+ (count p xs) (if (p x) 1 0)))
(rule (count p xs ys . ls)
      (if ,(%all-pairs? xs ys ls)
          (+ (apply count p ,(%cdrs xs ys ls)) (if (apply p ,(%cars xs ys ls)) 1 0))
          0))
