#lang racket/base
;; Writes the value of each program's last form, one a line. The input has one or more whole forms
;; on each line, and an empty line after each program.
;;
;; Nearly all of Racket's time goes into expanding macros, and a step shares nearly all its text
;; with the step before. So a program runs at top level, in pieces that are compiled once each.
;; An expression is split into a frame and the parts that are under none of its binders:
;;
;;   (let ((a (+ 1 2))) (* a a))   is   (let ((a (part))) (* a a))   with the part   (+ 1 2)
;;
;; The next step, (let ((a 3)) (* a a)), has the same frame. Racket alone gives each frame its
;; meaning: it decides which parts run, and in what order.
(require racket/list racket/match racket/port)

(define seconds-allowed 20)
(define bytes-allowed (* 512 1024 1024))
(define results-remembered 2000)

(current-namespace (make-base-empty-namespace))
(namespace-require 'racket)

(define racket-names
  (for/hasheq ([name (namespace-mapped-symbols)])
    (values name #t)))

(define (racket-name? name)
  (hash-ref racket-names name #f))

(define (memoize compute)
  (define results (make-hash))
  (lambda (key)
    (when (> (hash-count results) results-remembered)
      (hash-clear! results))
    (hash-ref! results key (lambda () (compute key)))))

;; Whether a list that starts with this is a call.
(define operator?
  (memoize
   (lambda (head)
     (or (not (racket-name? head))
         (with-handlers ([exn:fail:syntax? (lambda (_) #f)])
           (procedure? (eval head)))))))

;; The frame of an expression, with (hole part) in place of each part. Any other form is left whole.
(define (frame-of expression hole)
  (define (with-initial-holes bindings)
    (for/list ([binding bindings])
      (match-define (list* name initial step) binding)
      (list* name (hole initial) step)))
  (define (clause-with-holes clause)
    (for/list ([item clause])
      (if (memq item '(else =>)) item (hole item))))
  (match expression
    [(list (and keyword (or 'if 'and 'or 'begin)) parts ...) (cons keyword (map hole parts))]
    [(list 'cond (? list? clauses) ...) (cons 'cond (map clause-with-holes clauses))]
    [(list 'case key (cons data bodies) ...)
     (list* 'case (hole key) (map cons data (map clause-with-holes bodies)))]
    [(list 'set! name value) (list 'set! name (hole value))]
    [(list* 'let (? symbol? name) bindings body)
     (list* 'let name (with-initial-holes bindings) body)]
    [(list* (and keyword (or 'let 'do)) bindings body)
     (list* keyword (with-initial-holes bindings) body)]
    [(list* 'let* (cons first later) body)
     (list* 'let* (append (with-initial-holes (list first)) later) body)]
    [(list (or (? pair?) (? operator?)) _ ...) (map hole expression)]
    [_ expression]))

;; No program can mention these names, so none can capture them.
(define hole-name (memoize (lambda (index) (gensym 'part))))

(define compile-frame (memoize eval))

;; A procedure of no arguments that evaluates the expression.
(define compile-expression
  (memoize
   (lambda (expression)
     (define parts '())
     (define (hole part)
       (define name (hole-name (length parts)))
       (set! parts (append parts (list (compile-expression part))))
       (list name))
     (define frame (frame-of expression hole))
     (define run (compile-frame `(lambda ,(build-list (length parts) hole-name) (#%expression ,frame))))
     (lambda () (apply run parts)))))

;; A top-level form. The name is #f unless it is a definition.
(struct form (datum name expression))

(define (parse datum)
  (let uncurry ([rest datum])
    (match rest
      [(list* 'define (cons head parameters) body)
       (uncurry `(define ,head (lambda ,parameters ,@body)))]
      [(list 'define name expression) (form datum name expression)]
      [_ (form datum #f datum)])))

(define read-forms
  (memoize (lambda (line) (map parse (port->list read (open-input-string line))))))

(define (evaluate-at-top-level forms names)
  (define (run-forms)
    (for/last ([each forms])
      (define value ((compile-expression (form-expression each))))
      (if (form-name each)
          (namespace-set-variable-value! (form-name each) value)
          value)))
  ;; A later program that lacks one of these definitions must fail.
  (define (undefine-names)
    (for ([name names])
      (namespace-set-variable-value! name #f)
      (namespace-undefine-variable! name)))
  (dynamic-wind void run-forms undefine-names))

(define (evaluate lines)
  (define forms (append-map read-forms lines))
  (define names (filter-map form-name forms))
  ;; The top level would let a name be defined twice, and the pieces take Racket's names as given.
  (if (or (check-duplicates names eq?) (ormap racket-name? names))
      (eval `(let () ,@(map form-datum forms)))
      (evaluate-at-top-level forms names)))

(define (make-limited-custodian)
  (define custodian (make-custodian))
  (custodian-limit-memory custodian bytes-allowed)
  custodian)

(define custodian (make-limited-custodian))

;; A wrong step may never finish, and must not take the other programs with it.
(define (answer lines)
  (when (custodian-shut-down? custodian)
    (set! custodian (make-limited-custodian)))
  (define result '(failed "out of time or memory"))
  (define (work)
    (set! result
          (with-handlers ([exn:fail? (lambda (failure) (list 'failed (exn-message failure)))])
            (evaluate lines))))
  (define worker
    (parameterize ([current-custodian custodian])
      (thread work)))
  (unless (sync/timeout seconds-allowed worker)
    (custodian-shutdown-all custodian))
  result)

(for/fold ([lines '()] #:result (void)) ([line (in-lines)])
  (cond [(equal? line "") (writeln (answer (reverse lines))) '()]
        [else (cons line lines)]))
