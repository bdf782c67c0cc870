;;; The picture language of SICP, section 2.2.4. A painter is a procedure that draws in a frame.

(#%require (only racket/base struct) (prefix image: 2htdp/image) (only lang/posn make-posn))
(#%provide make-vect vect vect? vect-x vect-y vector-xcor vector-ycor vector-add vector-sub
           vector-scale zero-vector make-frame frame frame? frame-origin frame-edge1 frame-edge2
           frame-coord-map make-relative-frame make-segment segment segment? segment-start
           segment-end vects->segments segments->painter vects->painter number->painter
           transform-painter flip-horiz flip-vert rotate90 rotate180 rotate270 superpose beside
           beside3 below above3 black white gray mark-of-zorro einstein paint paint-hi-res
           paint-hires)

(struct vect (x y) #:transparent)
(struct frame (origin edge1 edge2) #:transparent)
(struct segment (start end) #:transparent)

(define (make-vect x y) (vect x y))
(define (make-frame origin edge1 edge2) (frame origin edge1 edge2))
(define (make-segment start end) (segment start end))

(define (vector-xcor v) (vect-x v))
(define (vector-ycor v) (vect-y v))
(define (vector-add v w) (vect (+ (vect-x v) (vect-x w)) (+ (vect-y v) (vect-y w))))
(define (vector-sub v w) (vect (- (vect-x v) (vect-x w)) (- (vect-y v) (vect-y w))))
(define (vector-scale factor v) (vect (* factor (vect-x v)) (* factor (vect-y v))))
(define zero-vector (vect 0. 0.))

(define (frame-coord-map f)
  (lambda (v)
    (vector-add (frame-origin f)
                (vector-add (vector-scale (vect-x v) (frame-edge1 f))
                            (vector-scale (vect-y v) (frame-edge2 f))))))

(define (make-relative-frame origin corner1 corner2)
  (lambda (outer)
    (let* ((place (frame-coord-map outer)) (start (place origin)))
      (frame start (vector-sub (place corner1) start) (vector-sub (place corner2) start)))))

;;; Painting. The painters add to `canvas`, which `paint` begins and gives back.

(define side 200)
(define canvas #f)

(define (paint painter)
  (set! canvas (image:rectangle side side "solid" "white"))
  (painter (frame zero-vector (vect 1. 0.) (vect 0. 1.)))
  canvas)
(define (paint-hi-res painter) (paint painter))
(define (paint-hires painter) (paint painter))

(define (across v) (* (- side 1) (vect-x v)))
(define (down v) (* (- side 1) (- 1 (vect-y v))))

(define (segments->painter segments)
  (lambda (f)
    (for-each (lambda (s)
                (let ((from ((frame-coord-map f) (segment-start s)))
                      (to ((frame-coord-map f) (segment-end s))))
                  (set! canvas
                        (image:scene+line canvas (across from) (down from) (across to) (down to) "black"))))
              segments)))

(define (vects->segments vects)
  (if (or (null? vects) (null? (cdr vects)))
      '()
      (cons (segment (car vects) (cadr vects)) (vects->segments (cdr vects)))))

(define (vects->painter vects) (segments->painter (vects->segments vects)))

(define (number->painter shade)
  (lambda (f)
    (define (corner x y)
      (let ((v ((frame-coord-map f) (vect x y))))
        (make-posn (across v) (down v))))
    (set! canvas
          (image:scene+polygon canvas (list (corner 0 0) (corner 1 0) (corner 1 1) (corner 0 1))
                               "solid" (image:make-color shade shade shade)))))

(define (black f) ((number->painter 0) f))
(define (white f) ((number->painter 255) f))
(define (gray f) ((number->painter 150) f))
(define (mark-of-zorro f)
  ((vects->painter (list (vect .1 .9) (vect .8 .9) (vect .1 .2) (vect .9 .3))) f))

;; stepex does not have the photograph, so this is refused once it is asked to draw.
(define (einstein f) (image:bitmap sicp-pict/einstein.gif))

;;; Painters from painters.

(define (transform-painter painter origin corner1 corner2)
  (lambda (f) (painter ((make-relative-frame origin corner1 corner2) f))))

(define (superpose . painters)
  (lambda (f) (for-each (lambda (painter) (painter f)) painters)))

(define (within painter left right bottom top)
  (transform-painter painter (vect left bottom) (vect right bottom) (vect left top)))

(define (flip-horiz painter) (within painter 1. 0. 0. 1.))
(define (flip-vert painter) (within painter 0. 1. 1. 0.))
(define (rotate90 painter) (transform-painter painter (vect 1. 0.) (vect 1. 1.) zero-vector))
(define (rotate180 painter) (within painter 1. 0. 1. 0.))
(define (rotate270 painter) (rotate90 (rotate180 painter)))

(define (beside left right)
  (superpose (within left 0. .5 0. 1.) (within right .5 1. 0. 1.)))
(define (below lower upper)
  (superpose (within lower 0. 1. 0. .5) (within upper 0. 1. .5 1.)))
(define (beside3 left middle right)
  (superpose (within left 0. 1/3 0. 1.) (within middle 1/3 2/3 0. 1.) (within right 2/3 1. 0. 1.)))
(define (above3 upper middle lower)
  (superpose (within upper 0. 1. 2/3 1.) (within middle 0. 1. 1/3 2/3) (within lower 0. 1. 0. 1/3)))
