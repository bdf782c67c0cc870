;; A stream computes each item once.
(define (doubles n)
  (display n)
  (newline)
  (cons-stream n (doubles (* 2 n))))

(define powers (doubles 1))
(stream-ref powers 3)
(stream-ref powers 2)
