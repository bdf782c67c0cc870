#lang htdp/isl
;; A picture by recursion.
(require 2htdp/image)

(define (gasket n)
  (if (zero? n)
      (triangle 8 "solid" "royalblue")
      (local [(define g (gasket (- n 1)))]
        (above g (beside g g)))))

(gasket 3)
