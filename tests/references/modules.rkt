#lang racket/base
;; Each line of the input is the path of a module. Runs it as DrRacket does, with its `test` and
;; `main` submodules, and writes what it printed on one line, with `¶` for each line break.
(require racket/port racket/string)

(define ((complain word) error)
  (printf "~a: ~a" word (exn-message error)))

(define (run path)
  (with-handlers ([exn:fail? (complain "refused")])
    (define modules
      (filter (lambda (module) (module-declared? module #t))
              (list path `(submod ,path test) `(submod ,path main))))
    (with-handlers ([exn:fail? (complain "error")])
      (for ([module modules])
        (dynamic-require module #f)))))

(current-namespace (make-base-namespace))

(for ([line (in-lines)])
  (define printed (with-output-to-string (lambda () (run (string->path line)))))
  (displayln (string-replace (string-trim printed #:left? #f) "\n" "¶")))
