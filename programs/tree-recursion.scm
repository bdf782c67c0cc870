;; Many frames, but few calls waiting.
(define (ways stairs)
  (if (< stairs 2)
      1
      (+ (ways (- stairs 1))
         (ways (- stairs 2)))))

(ways 7)
