;; A procedure made of two others.
(define (then first second)
  (lambda (v) (second (first v))))

(define (halve n) (/ n 2))
(define halve-next
  (then (lambda (n) (+ n 1)) halve))

(map halve-next '(5 9))
