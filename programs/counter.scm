;; Each counter keeps its own frame.
(define (make-counter)
  (let ((clicks 0))
    (lambda ()
      (set! clicks (+ clicks 1))
      clicks)))

(define door (make-counter))
(define gate (make-counter))
(door)
(door)
(gate)
