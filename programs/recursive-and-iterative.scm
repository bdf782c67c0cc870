;; One process grows, the other does not.
(define (power base n)
  (if (= n 0)
      1
      (* base (power base (- n 1)))))

(define (power-loop base n so-far)
  (if (= n 0)
      so-far
      (power-loop base (- n 1)
                  (* base so-far))))

(power 2 4)
(power-loop 2 4 1)
