;; Substitution renames what would capture.
(define rate 3)

(define (at-double-rate price)
  (let ((rate 2))
    (* rate (price))))

(at-double-rate (lambda () (* 10 rate)))
