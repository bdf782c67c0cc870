;;; Writes the value of each program's last form. Each line of the input is one program.

(define (answer line)
  (let ((environment (extend-top-level-environment system-global-environment))
        (port (open-input-string line)))
    (environment-define environment 'void (lambda ignored unspecific))
    ;; A program that is loaded by itself has its definitions in the environment of this name.
    (set! user-initial-environment environment)
    (let next ((value unspecific))
      (let ((form (read port)))
        (if (eof-object? form) value (next (eval form environment)))))))

(define (answer-or-failure line)
  (call/cc
   (lambda (give-up)
     (with-exception-handler
      (lambda (raised)
        (give-up (list 'failed (if (condition? raised) (condition/report-string raised) raised))))
      (lambda () (parameterize ((current-output-port (open-output-string))) (answer line)))))))

;; The console would end the process at the end of its input, so a file port reads that.
(call-with-input-file "/dev/stdin"
  (lambda (port)
    (do ((line (read-line port) (read-line port))) ((eof-object? line))
      (write (answer-or-failure line))
      (newline))))
(exit 0)
