;;; fluid-let. Each variable changes places with another on the way in, and again on the way out.

(syntax-rules ()
  ((_ () body ...) (let () body ...))
  ((_ ((name value) ...) body ...) (fluid-let "pairing" () ((name value) ...) body ...))
  ((_ "pairing" (paired ...) ((name value) binding ...) body ...)
   (fluid-let "pairing" (paired ... (name other value)) (binding ...) body ...))
  ((_ "pairing" ((name other value) ...) () body ...)
   (let ((other value) ...)
     (define (exchange!)
       (let ((held name)) (set! name other) (set! other held)) ...)
     (dynamic-wind exchange! (lambda () body ...) exchange!))))
