#lang racket/base
;; Writes the libraries that come with Racket, one on each line. Those of the collections that
;; students use most are named one by one, and any other folder stands for all that is in it.
(require racket/list racket/string setup/dirs setup/link)

(define spelt-out '("2htdp" "htdp" "racket" "rackunit" "srfi" "test-engine"))

;; Each collection's name, with a folder that has some of it.
(define collections
  (let ([links-file (build-path (find-share-dir) "links.rktd")])
    (append (links #:file links-file #:with-path? #t)
            (for*/list ([root (cons (find-collects-dir) (links #:file links-file #:root? #t))]
                        [name (directory-list root)]
                        #:when (directory-exists? (build-path root name)))
              (cons (path->string name) (build-path root name))))))

(define (libraries-in collection folder)
  (for*/list ([entry (directory-list folder)]
              [name (in-value (path->string entry))]
              #:unless (member name '("compiled" "info.rkt"))
              #:when (or (directory-exists? (build-path folder entry)) (string-suffix? name ".rkt")))
    (cond [(equal? name "main.rkt") collection]
          [(string-suffix? name ".rkt") (format "~a/~a" collection (string-trim name ".rkt" #:left? #f))]
          [else (format "~a/~a/" collection name)])))

(for* ([collection collections]
       [name (let ([all (libraries-in (car collection) (cdr collection))])
               (if (member (car collection) spelt-out)
                   all
                   (cons (format "~a/" (car collection)) (filter (λ (it) (equal? it (car collection))) all))))])
  (displayln name))
