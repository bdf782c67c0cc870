#lang htdp/bsl
;; A game with a bug that only playing shows.
;; Press a, and catch the ball with ← and →.
(require 2htdp/image)
(require 2htdp/universe)

(define SIZE 120)
(define REACH 15)

;; The ball is at (x, y), and moves by (dx, dy) at each tick.
(define-struct game (x y dx dy paddle))

(define (move g)
  (make-game (+ (game-x g) (game-dx g))
             (+ (game-y g) (game-dy g))
             (if (<= 5 (game-x g) (- SIZE 5))
                 (game-dx g)
                 (away-from-wall (game-x g)))
             (cond [(< (game-y g) 5) 2]
                   [(caught? g) -2]
                   [else (game-dy g)])
             (game-paddle g)))

(define (away-from-wall x)
  (if (< x 5) 1 -1))

(define (caught? g)
  (and (= (game-y g) (- SIZE 10))
       (<= 0 (- (game-x g) (game-paddle g)) REACH)))

(define (steer g key)
  (make-game (game-x g) (game-y g) (game-dx g) (game-dy g)
             (cond [(key=? key "left") (- (game-paddle g) 10)]
                   [(key=? key "right") (+ (game-paddle g) 10)]
                   [else (game-paddle g)])))

(define (lost? g)
  (> (game-y g) SIZE))

(define (draw g)
  (place-image (circle 5 "solid" "red") (game-x g) (game-y g)
               (place-image (rectangle (* 2 REACH) 6 "solid" "blue")
                            (game-paddle g) (- SIZE 3)
                            (empty-scene SIZE SIZE))))

(check-expect (caught? (make-game 65 110 1 2 60)) #true)
(check-expect (caught? (make-game 20 110 1 2 60)) #false)
(check-expect (game-paddle (steer (make-game 0 0 1 2 60) "left")) 50)

(big-bang (make-game 20 10 1 2 20)
  [on-tick move 1/20]
  [on-key steer]
  [to-draw draw]
  [stop-when lost?])
