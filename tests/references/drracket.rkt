#lang racket
;; Has DrRacket's editor save programs with boxes, fractions and pictures in the current folder. Beside
;; each goes what Racket prints when it reads that file and runs it.

(require racket/gui framework (prefix-in image: 2htdp/image))

(define (fill editor parts)
  (for ([part parts])
    (send editor insert (if (string? part) part (send part copy)))))

(define (comment-box . parts)
  (define box (new comment-box:snip%))
  (fill (send box get-editor) parts)
  box)

;; A picture whose left column is blue, and whose other pixels are red.
(define (picture width height [scale 1.0])
  (define bitmap (make-bitmap width height #:backing-scale scale))
  (define context (send bitmap make-dc))
  (send context set-pen "red" 0 'transparent)
  (send context set-brush "red" 'solid)
  (send context draw-rectangle 0 0 width height)
  (send context set-brush "blue" 'solid)
  (send context draw-rectangle 0 0 1 height)
  (make-object image-snip% bitmap))

(define (fraction number) (number-snip:make-fraction-snip number #f))

(define programs
  (list
   (list (comment-box "A \"box\n(with |# " (comment-box "another" (picture 3 3)) "\nin it") "\n(+ 1 "
         (comment-box "mid-line") "2) ; " (comment-box "in\na comment") " 3\n4")
   (list "(+ " (fraction 1/4) " " (fraction -22/7) ")\n\t(string-length \"größe λ 😀\")")
   (list "(define P " (picture 6 4) ")\n(image-width (beside P " (picture 6 4) (picture 5 9) "))\n"
         "(image=? P (beside (rectangle 1 4 'solid 'blue) (rectangle 5 4 'solid 'red)))\n"
         "(image=? P (flip-horizontal P))\n(image=? P (flip-vertical P))\n"
         "(image-height (rotate 90 (scale 2 P)))\n(first (image->color-list P))\n"
         "(image-width " (picture 7 3 2.0) ")\n(image? (first '(" (picture 6 4) ")))")
   (list "(define I " (image:above (image:circle 7 'solid 'red) (image:square 25/2 'outline 'blue))
         ")\n(list (image-width I) (image-height I) (image=? I I))")
   (list (make-string 5000 #\space) "(string-length \"" (make-string 3000 #\é) "\")")))

(for ([parts programs] [number (in-naturals)])
  (define editor (new racket:text%))
  (define path (format "~a.rkt" number))
  (fill editor (cons "#lang htdp/isl\n(require 2htdp/image)\n" parts))
  (call-with-output-file path (λ (port) (send editor save-port port 'standard)))
  (with-output-to-file (format "~a.out" number)
    (λ () (system* (find-executable-path "racket") path))))
(exit)
