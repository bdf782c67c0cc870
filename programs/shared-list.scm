;; Two lists share a tail; press d.
(define tail (list 3 4))
(define left (cons 1 tail))
(define right (cons 2 tail))

(set-car! tail 30)
left
(set-cdr! (cdr tail) right)
right
