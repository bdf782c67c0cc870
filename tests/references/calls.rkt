#lang racket/base
;; Evaluates each line of the file $EXPRESSIONS in a language, with libraries, that the arguments
;; name. See tests/programs/references/conversation.rs for what it prints.
(require htdp/bsl/runtime racket/match racket/port racket/string rackunit test-engine/test-engine
         (only-in htdp/bsl/print-width htdp-print-columns)
         (only-in test-engine/test-markup get-rewritten-error-message))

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
;; Printing a value takes far longer than finding an error, and the same few are in most messages.
(error-value->string-handler
 (let ([printed (make-weak-hasheqv)] [print-value (error-value->string-handler)])
   (lambda (value width) (hash-ref! printed value (lambda () (print-value value width))))))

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
       (raise 'failed-check))]
    ;; Each call has a port of its own.
    [(list _ ... '(current-output-port) _ ...) (eval expression own)]
    [(cons name arguments)
     (apply (operator name (length arguments))
            (for/list ([argument arguments] [position (in-naturals)]) (argument-value argument position)))]))

;; The narrowest kind of exception that stepex has a predicate for.
(define (kind-of raised)
  (match raised
    [(or 'failed-check (? exn:test:check?)) "check"]
    [(? exn:fail:syntax?) "syntax"]
    [(? exn?) (regexp-replace #rx":blame$|:errno$|:eof$" (symbol->string (object-name raised)) "")]
    [_ "raise"]))

;; A teaching language rewrites a message before `check-error` compares it.
(define message-of
  (let ([rewritten (make-hash)])
    (lambda (raised)
      (if (exn? raised)
          (hash-ref! rewritten (exn-message raised) (lambda () (get-rewritten-error-message raised)))
          ""))))

(define (answer line)
  (define (print-value)
    (define all (call-with-values (lambda () (evaluate (read (open-input-string line)))) list))
    (for ([value (remq* (list (void)) all)] [position (in-naturals)])
      (unless (zero? position)
        (newline))
      (show value)))
  (define (describe raised)
    (string-append "!" (kind-of raised) " " (message-of raised)))
  (define text
    (with-handlers ([(lambda (_) #t) describe])
      (string-append "=" (with-output-to-string print-value))))
  (regexp-replace* #rx"\n" text "¶"))

(displayln "ready")
(for ([line (in-lines (open-input-file (getenv "EXPRESSIONS")))])
  (flush-output)
  (displayln (keeping-print-settings (lambda () (answer line)))))
