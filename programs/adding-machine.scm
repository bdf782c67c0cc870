;; What is typed is kept. Press R to forget it.
(define (add-up total)
  (let ((entry (read)))
    (if (eof-object? entry)
        total
        (add-up (+ total entry)))))

;; Type some numbers, and then Ctrl-D.
(add-up 0)
