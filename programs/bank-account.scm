;; Three procedures share one balance.
(define (open-account funds)
  (define (pay-in! sum)
    (set! funds (+ funds sum))
    funds)
  (define (take-out! sum)
    (if (> sum funds)
        'refused
        (pay-in! (- sum))))
  (lambda (request)
    (case request
      ((in) pay-in!)
      ((out) take-out!))))

(define savings (open-account 50))
((savings 'in) 25)
((savings 'out) 100)
((savings 'out) 60)
