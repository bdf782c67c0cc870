;; 105 or 150? Press S to change scope.
(define fee 5)

(define (total price)
  (+ price fee))

(define (rush-order fee)
  (total 100))

(rush-order 50)
