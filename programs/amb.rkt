#lang sicp
;; amb goes back to its latest choice.
(define (require fact)
  (or fact (amb)))

(let ((a (amb 1 2 3))
      (b (amb 4 5)))
  (require (= (* a b) 10))
  (list a b))
