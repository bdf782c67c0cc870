#lang eopl
;; A datatype, and a clause for each variant.
(define-datatype shape shape?
  (disc (radius number?))
  (pair-of (left shape?) (right shape?)))

(define (width s)
  (cases shape s
    (disc (radius) (* 2 radius))
    (pair-of (left right)
      (+ (width left) (width right)))))

(width (pair-of (disc 1) (disc 3)))
