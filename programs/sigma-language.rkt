#lang eopl
;; An interpreter of sums, parsed by sllgen.
(define words
  '((blank (whitespace) skip)
    (name (letter (arbno letter)) symbol)
    (numeral (digit (arbno digit)) number)))

(define grammar
  '((term (numeral) constant)
    (term (name) variable)
    (term ("(" term "*" term ")") product)
    (term ("sum" name "from" term "to" term "of" term) sigma)))

(sllgen:make-define-datatypes words grammar)

(define parse (sllgen:make-string-parser words grammar))

(define (value-of t env)
  (cases term t
    (constant (n) n)
    (variable (x) (cdr (assq x env)))
    (product (a b) (* (value-of a env) (value-of b env)))
    (sigma (x low high body)
      (add-up x (value-of low env) (value-of high env) body env))))

(define (add-up x n last body env)
  (if (> n last)
      0
      (+ (value-of body (cons (cons x n) env))
         (add-up x (+ n 1) last body env))))

(value-of (parse "sum i from 1 to 2 of (i * i)") '())
