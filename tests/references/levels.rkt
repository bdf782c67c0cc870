#lang racket/base
;; Says what becomes of each program, one a line: refused before it runs, an error, or neither.
;; A check that fails counts as an error.
(require htdp/bsl/runtime racket/port rackunit test-engine/test-engine)

(define-namespace-anchor here)
(current-namespace (namespace-anchor->namespace here))
(current-check-handler raise)
;; This gives errors the teaching languages' words.
(configure '(abbreviate-cons-as-list))
(read-accept-reader #t)

(define (declare text name)
  (parameterize ([current-module-declare-name (make-resolved-module-path name)])
    (eval (read-syntax name (open-input-string text)))))

(define (fails? action)
  (with-handlers ([exn? (lambda (_) #t)])
    (parameterize ([current-output-port (open-output-nowhere)])
      (action))
    #f))

(define (run name)
  (initialize-test-object!)
  (dynamic-require `',name #f)
  (unless (null? (test-object-failed-checks (run-tests!)))
    (error "a check has failed")))

(for ([line (in-lines)])
  (define name (gensym))
  (displayln (cond [(fails? (lambda () (declare line name))) "refused"]
                   [(fails? (lambda () (run name))) "error"]
                   [else "runs"])))
