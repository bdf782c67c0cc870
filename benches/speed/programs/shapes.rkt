#lang htdp/isl
(require 2htdp/image)
(require 2htdp/universe)

(define SIZE 400)
(define-struct shape (x y dx dy image))

(define (numbered n)
  (make-shape (* 7 n) (modulo (* 53 n) SIZE) (+ 1 (modulo n 5)) (- (modulo n 7) 3)
              (cond [(= (modulo n 3) 0) (circle 12 "solid" "red")]
                    [(= (modulo n 3) 1) (square 20 "outline" "blue")]
                    [else (star 14 "solid" "green")])))

(define (bounce place speed)
  (if (<= 0 (+ place speed) SIZE) speed (- speed)))

(define (move s)
  (make-shape (+ (shape-x s) (shape-dx s)) (+ (shape-y s) (shape-dy s))
              (bounce (shape-x s) (shape-dx s)) (bounce (shape-y s) (shape-dy s))
              (shape-image s)))

(define (place s scene)
  (place-image (shape-image s) (shape-x s) (shape-y s) scene))

(define (tock shapes) (map move shapes))
(define (draw shapes) (foldr place (empty-scene SIZE SIZE) shapes))

(big-bang (build-list 50 numbered) [on-tick tock] [to-draw draw])
