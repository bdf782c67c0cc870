;; dynamic-wind runs however its body is left.
(define (with-door work)
  (dynamic-wind
    (lambda () (write-line 'open))
    work
    (lambda () (write-line 'close))))

(guard (alarm (#t alarm))
  (with-door (lambda () (raise 'fire))))
