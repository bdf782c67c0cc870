#lang racket/base
;; For each module named on the command line, writes a line for each name that it exports:
;;
;;   racket/list value first
;;   racket/local form local

(define (exported-names module)
  (module-declared? module #t)
  (define-values (variables syntax) (module->exports module))
  (for*/list ([phase (append variables syntax)]
              #:when (eqv? (car phase) 0)
              [export (cdr phase)])
    (car export)))

;; A beginner's functions cannot stand alone either, so a later level is asked about those.
(define (judge-of module)
  (if (memq module '(lang/htdp-beginner lang/htdp-beginner-abbr))
      'lang/htdp-intermediate
      module))

;; Gives a test for the module's forms: the names that are no expression by themselves.
(define (form-test module)
  (cond
    ;; This one cannot be loaded without a display.
    [(eq? module '2htdp/universe)
     (lambda (name) (memq name '(big-bang universe launch-many-worlds)))]
    [else
     (define namespace (make-base-namespace))
     (eval `(require ,(judge-of module)) namespace)
     (lambda (name)
       (with-handlers ([exn:fail? (lambda (error) #t)])
         (parameterize ([current-namespace namespace])
           (expand `(#%expression ,name)))
         #f))]))

(current-namespace (make-base-namespace))

(for ([argument (current-command-line-arguments)])
  (define module (string->symbol argument))
  (define form? (form-test module))
  (for ([name (exported-names module)])
    (printf "~a ~a ~a\n" module (if (form? name) "form" "value") name)))
