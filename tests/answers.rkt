#lang racket
;; For each line of input, a program as a JSON string, writes the value of its last form.
;; The forms are evaluated in order, as one body.
(require json)

(define-namespace-anchor here)

(define (value-of text)
  (define forms (with-input-from-string text port->list))
  (with-handlers ([exn:fail? (lambda (failure) (list 'failed (exn-message failure)))])
    (eval (list* 'let '() forms) (namespace-anchor->namespace here))))

(for ([text (in-producer read-json eof)])
  (writeln (value-of text)))
