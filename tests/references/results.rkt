#lang racket/base
;; Prints results as DrRacket does. Each line of standard input has the vector of `htdp-settings`
;; and an expression of Advanced Student.
(require htdp/bsl/runtime racket/match racket/string)

(define-namespace-anchor here)
(current-namespace (namespace-anchor->empty-namespace here))
(namespace-require 'lang/htdp-advanced)
(for-each eval '((define-struct duo (a b)) (define l (list 1 2))))

(for ([line (in-lines)])
  (define port (open-input-string line))
  (match-define (vector _ style fractions sharing? _ _ _ _ names-constants?) (read port))
  (define value (eval (parameterize ([read-decimal-as-inexact #f]) (read-syntax 'line port))))
  (define (show)
    (configure/settings (sl-runtime-settings style fractions sharing? #f #f names-constants? #t #f))
    (displayln (string-trim (format "~v" value))))
  ;; The settings are parameters, so those of a thread end with it.
  (thread-wait (thread show)))
