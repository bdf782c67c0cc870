#lang racket
;; Prints the value of each program's last form. Each line of the input is one program.

(define namespace (make-base-namespace))
(eval '(require racket) namespace)

(define (answer line)
  (define forms (port->list read (open-input-string line)))
  (with-handlers ([void (lambda (raised) (list 'failed (~s raised)))])
    (parameterize ([current-output-port (open-output-nowhere)])
      (eval `(let () ,@forms) namespace))))

(for ([line (in-lines)])
  (displayln (~v (answer line))))
