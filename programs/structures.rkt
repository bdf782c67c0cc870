;; A structure and a check, in Racket.
#lang racket
(struct dog (name age) #:transparent)

(define (birthday d)
  (dog (dog-name d) (add1 (dog-age d))))

(map birthday (list (dog "Rex" 3)
                    (dog "Fly" 9)))
