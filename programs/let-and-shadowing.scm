;; let binds at once, let* in turn.
(define size 1)

(let ((size 20) (other size))
  (+ size other))

(let* ((size 20) (other size))
  (+ size other))
