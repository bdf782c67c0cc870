#lang racket/base
;; Reads each text of standard input with Racket's reader.
;; See tests/programs/references/reader.rs for what it is given and what it prints.

(require racket/string)

(define (codes text)
  (string-join (for/list ([char text]) (number->string (char->integer char))) ","))

(define (spelling symbol)
  (parameterize ([read-case-sensitive #t])
    (format "~s" symbol)))

(define (describe datum)
  (cond [(pair? datum) (format "(~a ~a)" (describe (car datum)) (describe (cdr datum)))]
        [(vector? datum) (format "vector~a" (describe (vector->list datum)))]
        [(symbol? datum) (format "symbol:~a:~a" (codes (symbol->string datum)) (codes (spelling datum)))]
        [(string? datum) (format "string:~a" (codes datum))]
        [(char? datum) (format "char:~a" (char->integer datum))]
        [(and (rational? datum) (inexact? datum) (not (zero? datum)))
         (format "inexact:~a" (inexact->exact datum))]
        [(or (real? datum) (boolean? datum) (null? datum)) (format "~a" datum)]
        [else "other"]))

(define (answer text)
  (with-handlers ([exn:fail? (lambda (_) "error")])
    (define port (open-input-string text))
    ;; A program is read as syntax, which has no labels and so no cycles.
    (describe (for/list ([form (in-port (lambda (port) (read-syntax 'text port)) port)])
                (syntax->datum form)))))

(define is-teaching (equal? (current-command-line-arguments) #("teaching")))

(for ([line (in-lines)])
  (define text (list->string (map integer->char (read (open-input-string line)))))
  (displayln (parameterize ([read-decimal-as-inexact (not is-teaching)]
                            [read-accept-infix-dot (not is-teaching)])
               (answer text))))
