;;; Writes a line for each global name of MIT Scheme, as exports.rkt does for Racket's modules.

(let ((forms (environment-macro-names system-global-environment)))
  (for-each (lambda (name)
              (write-string (if (memq name forms) "mit form " "mit value "))
              (write-string (symbol->string name))
              (newline))
            (environment-bound-names system-global-environment)))
(exit 0)
