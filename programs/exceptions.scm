;; Who handles a raise? Press ! and then c.
(define (price item)
  (case item
    ((tea) 3)
    ((cake) 4)
    (else (raise item))))

(define (bill items)
  (guard (item ((symbol? item) (list 'no item)))
    (apply + (map price items))))

(bill '(tea cake))
(bill '(tea soup cake))
