;; Two ways to one pair. Press m for the store.
(define (make-queue item)
  (let ((only (list item)))
    (cons only only)))

(define (enqueue! queue item)
  (let ((last (list item)))
    (set-cdr! (cdr queue) last)
    (set-cdr! queue last)))

(define line (make-queue 'ann))
(enqueue! line 'bo)
(car line)
