;; A parameter follows the calls, not the text.
(define fee (make-parameter 5))

(define (total price)
  (+ price (fee)))

(list (parameterize ((fee 50))
        (total 100))
      (total 100))
