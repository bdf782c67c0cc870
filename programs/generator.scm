;; A continuation puts waiting work back.
(define return #f)

(define (yield item)
  (call/cc (lambda (k)
             (set! resume k)
             (return item))))

(define (resume ignored)
  (for-each yield '(a b))
  (return 'done))

(define (next)
  (call/cc (lambda (k)
             (set! return k)
             (resume #f))))

(let* ((first (next))
       (second (next)))
  (list first second (next)))
