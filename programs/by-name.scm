;; Press P to pass arguments by name.
(define (noisy n)
  (display n)
  (newline)
  n)

(define (first-twice a b)
  (+ a a))

(first-twice (noisy 1) (noisy 2))
