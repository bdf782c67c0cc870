;; The largest drop is 9, so why 5?
(define worst 0)

(define (note-drop! before after)
  (let ((drop (- before after)))
    (if (> drop 0)
        (set! worst drop))))

(define (scan prices)
  (when (pair? (cdr prices))
    (note-drop! (car prices)
                (cadr prices))
    (scan (cdr prices))))

(scan '(20 18 25 16 19 14 21))
worst
