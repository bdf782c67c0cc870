;; Evaluates each line of the file $EXPRESSIONS in MIT Scheme.
;; See tests/programs/references/conversation.rs for what it prints.

(define (print-value line port)
  (let ((all (parameterize ((current-output-port port))
               (call-with-values
                (lambda () (eval (read (open-input-string line)) system-global-environment))
                list))))
    (let loop ((rest (remove (lambda (value) (eq? value unspecific)) all)) (gap ""))
      (when (pair? rest)
        (write-string gap port)
        (write (car rest) port)
        (loop (cdr rest) "\n")))))

(define (on-one-line text)
  (string-map (lambda (char) (if (char=? char #\newline) #\xb6 char)) text))

(define (describe raised)
  (if (condition? raised)
      (string-append "!error " (condition/report-string raised))
      "!raise "))

(define (answer line)
  (call-with-current-continuation
   (lambda (return)
     (with-exception-handler
      (lambda (condition) (return (on-one-line (describe condition))))
      (lambda ()
        (string-append "=" (on-one-line (call-with-output-string
                                         (lambda (port) (print-value line port))))))))))

(define (say line)
  (write-string line)
  (newline)
  (flush-output))

(say "ready")
(call-with-input-file (get-environment-variable "EXPRESSIONS")
  (lambda (port)
    (port/set-coding port 'utf-8)
    (do ((line (read-line port) (read-line port)))
        ((eof-object? line))
      (say (answer line)))))
(exit 0)
