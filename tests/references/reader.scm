;; Reads each text of the file $TEXTS with MIT Scheme's reader.
;; See tests/programs/references/reader.rs for what it is given and what it prints.

(define (codes text)
  (let ((all (map (lambda (char) (number->string (char->integer char))) (string->list text))))
    (reduce-right (lambda (first rest) (string-append first "," rest)) "" all)))

(define (describe datum)
  (cond ((pair? datum) (string-append "(" (describe (car datum)) " " (describe (cdr datum)) ")"))
        ((vector? datum) (string-append "vector" (describe (vector->list datum))))
        ((null? datum) "()")
        ((boolean? datum) (write-to-string datum))
        ((symbol? datum)
         (string-append "symbol:" (codes (symbol->string datum)) ":" (codes (write-to-string datum))))
        ((string? datum) (string-append "string:" (codes datum)))
        ((and (char? datum) (zero? (char-bits datum)))
         (string-append "char:" (number->string (char->integer datum))))
        ((not (real? datum)) "other")
        ((nan? datum) "+nan.0")
        ((or (exact? datum) (not (finite? datum))) (number->string datum))
        ((zero? datum) (if (eqv? datum -0.) "-0.0" "0.0"))
        (else (string-append "inexact:" (number->string (inexact->exact datum))))))

(define (read-all port)
  (let ((datum (read port)))
    (if (eof-object? datum) '() (cons datum (read-all port)))))

(define (answer text)
  (call-with-current-continuation
   (lambda (return)
     (with-exception-handler
      (lambda (condition) (return "error"))
      (lambda () (describe (read-all (open-input-string text))))))))

(call-with-input-file (get-environment-variable "TEXTS")
  (lambda (port)
    (do ((line (read port) (read port)))
        ((eof-object? line))
      (write-string (answer (list->string (map integer->char line))))
      (newline))))
(exit 0)
