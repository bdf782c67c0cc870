#lang racket
;; An interpreter: one pattern for each form.
(define (run exp env)
  (match exp
    [(? number?) exp]
    [(? symbol?) (cdr (assq exp env))]
    [`(+ ,a ,b) (+ (run a env) (run b env))]
    [`(let ,x ,e ,body)
     (run body (cons (cons x (run e env)) env))]))

(run '(let n 3 (+ n 4)) '())
