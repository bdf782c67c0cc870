;;; A world's loop: draw the world, give it to the next event's handler, and go on with the result.
;;; Each `c` is all the clauses. With no event to handle, no rule of %next-event fits.

(rule (%big-bang (? %is-stop s) c)
      (%close-world (,(%last-drawer c) ,(%last-world s)) ,(%last-world s)))
(rule (%big-bang w (? %checker c))
      (if (,(%checker c) w) (%checked-world w c) (%reject-world w)))
(rule (%big-bang w (? %stop-test c))
      (if (,(%stop-test c) w)
          (%close-world (,(%last-drawer c) w) w)
          (%next-event (%show-world (,(%drawer c) w) w) c)))
(rule (%big-bang w c) (%next-event (%show-world (,(%drawer c) w) w) c))

(rule (%checked-world w (? %stop-test c))
      (if (,(%stop-test c) w)
          (%close-world (,(%last-drawer c) w) w)
          (%next-event (%show-world (,(%drawer c) w) w) c)))
(rule (%checked-world w c) (%next-event (%show-world (,(%drawer c) w) w) c))

(rule (%next-event w (? %is-tick-next c)) (%big-bang (,(%take-event c) w) c))
(rule (%next-event w (? %is-key-next c)) (%big-bang (,(%take-event c) w ,(%event-name c)) c))
(rule (%next-event w (? %is-mouse-next c))
      (%big-bang (,(%take-event c) w ,(%mouse-x c) ,(%mouse-y c) ,(%event-name c)) c))

(rule (animate f) (%big-bang 0 (%#clauses (%on-tick add1) (%to-draw f))))
(rule (run-simulation f) (animate f))
