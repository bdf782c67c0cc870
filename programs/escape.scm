;; A continuation drops the waiting work.
(define (product numbers)
  (call/cc
    (lambda (return)
      (define (walk rest)
        (cond ((null? rest) 1)
              ((zero? (car rest)) (return 0))
              (else (* (car rest) (walk (cdr rest))))))
      (walk numbers))))

(+ 1 (product '(2 3 0 4)))
