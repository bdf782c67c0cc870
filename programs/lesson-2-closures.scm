;; Closures. Press ] for each note.
(define (make-adder amount)
  ;; note: This lambda remembers the frame that holds amount. Press d.
  (lambda (n)
    ;; note: This frame hangs from the remembered one, not the caller's.
    (+ n amount)))

;; note: Calling make-adder makes a frame that will outlive the call.
(define add-ten (make-adder 10))

;; note: A global amount. Will add-ten use it?
(define amount 999)
;; note: Predict the answer, then step to check it.
(add-ten 5)
