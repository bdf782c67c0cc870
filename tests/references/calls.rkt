#lang racket/base
;; Evaluates each line of the file $EXPRESSIONS in a language, with libraries, that the arguments
;; name. See src/tests/references/conversation.rs for what it prints.
(require htdp/bsl/runtime racket/match racket/port racket/string rackunit test-engine/test-engine
         (only-in htdp/bsl/print-width htdp-print-columns))

(match-define (vector notation language libraries ...) (current-command-line-arguments))
(define modules (map string->symbol (cons language libraries)))

(define-namespace-anchor here)
(define (namespace-with requirements)
  (parameterize ([current-namespace (namespace-anchor->empty-namespace here)])
    (for-each namespace-require requirements)
    (current-namespace)))
(define own (namespace-with modules))
;; Here a built-in can be wrapped in a lambda, though its own language may have none.
(define wrapping (namespace-with (cons 'racket/base (for/list ([each modules]) `(prefix ,(string->symbol (format "~a:" each)) ,each)))))

(define show
  (match notation
    ["Racket" print]
    ["R5rs" (print-mpair-curly-braces #f) (print-as-expression #f) write]
    [_ (configure (append (if (equal? notation "Student") '(abbreviate-cons-as-list) '())
                          (if (equal? language "lang/htdp-advanced") '(show-sharing) '())))
       (htdp-print-columns 'infinity)
       (lambda (value) (display (string-trim (format "~v" value) "\n" #:left? #f)))]))
(current-check-handler raise)
;; Wording an error takes far longer than finding it.
(error-value->string-handler (lambda (value width) ""))

(define (memoize compute)
  (define results (make-hash))
  (lambda key (hash-ref! results key (lambda () (apply compute key)))))

;; Expanding is slow, so each argument and each operator is evaluated once.
;; Two arguments that are written alike are still two objects.
(define argument-value (memoize (lambda (argument position) (eval argument own))))
(define operator
  (memoize
   (lambda (name count)
     (define parameters (build-list count (lambda (_) (gensym))))
     (define prefixed (string->symbol (format "~a:~a" (car (reverse modules)) name)))
     (eval `(lambda ,parameters (,prefixed ,@parameters)) wrapping))))

(define (check? name)
  (and (string-prefix? (symbol->string name) "check-") (not (eq? name 'check-duplicates))))

;; A call that sets one of these must not change how the later ones print.
(define (keeping-print-settings thunk)
  (parameterize ([print-as-expression (print-as-expression)]
                 [print-boolean-long-form (print-boolean-long-form)]
                 [print-mpair-curly-braces (print-mpair-curly-braces)]
                 [print-pair-curly-braces (print-pair-curly-braces)])
    (thunk)))

(define (evaluate expression)
  (match expression
    [(cons (or 'let 'append! 'hash-ref!) _) (eval expression own)]
    ['(test) (initialize-test-object!) (eval expression own)]
    [(cons (? check?) _)
     (initialize-test-object!)
     (eval expression own)
     (unless (null? (test-object-failed-checks (run-tests!)))
       (error "a check has failed"))]
    ;; Each call has a port of its own.
    [(list _ ... '(current-output-port) _ ...) (eval expression own)]
    [(cons name arguments)
     (apply (operator name (length arguments))
            (for/list ([argument arguments] [position (in-naturals)]) (argument-value argument position)))]))

(define (answer line)
  (define (print-value)
    (define all (call-with-values (lambda () (evaluate (read (open-input-string line)))) list))
    (for ([value (remq* (list (void)) all)] [position (in-naturals)])
      (unless (zero? position)
        (newline))
      (show value)))
  (with-handlers ([(lambda (_) #t) (lambda (_) "error")])
    (string-append "=" (string-replace (with-output-to-string print-value) "\n" "¶"))))

(displayln "ready")
(for ([line (in-lines (open-input-file (getenv "EXPRESSIONS")))])
  (flush-output)
  (displayln (keeping-print-settings (lambda () (answer line)))))
