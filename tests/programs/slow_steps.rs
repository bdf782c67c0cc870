//! A slow step can be stopped halfway, and the run is none the worse for it.

use std::time::Duration;

use super::*;
use stepex::machine::Alarm;

/// Keeps about 24 MiB, and makes garbage below it, so that a collection has much to move.
const HOARD: &str = "
    (define (build n l) (if (= n 0) l (build (- n 1) (cons n l))))
    (define junk (build 300000 '()))
    (define kept (build 450000 '()))
    (set! junk 0)
    (define more (build 300000 '()))
    (+ (fold-left + 0 (list-tail kept 449990)) (length kept) (length more))";

fn check_is_a_state_of_the_run(stopped: &mut Session, program: &Loader) {
    let mut jumped = session(program, Model::Env);
    command(&mut jumped, &format!("goto {}", stopped.main.step()));
    assert_eq!(state(stopped), state(&mut jumped));
}

#[test]
fn the_alarm_stops_a_run_inside_its_first_slow_step() {
    let makers = ["(make-vector 3000000 0)", "(iota 2000000)", "(make-list 2000000 0)"];
    let texts = makers.map(|maker| format!("(define big {maker}) 5249955"));
    for text in texts.iter().map(String::as_str).chain([HOARD]) {
        let program = loader("scm", text);
        let mut stopped = session(&program, Model::Env);
        let alarm = Alarm::default();
        stopped.listen_to(&alarm);
        alarm.ring();
        assert_eq!(stopped.go_to_step(u64::MAX, &mut |_| true).to_string(), "Stopped");
        check_is_a_state_of_the_run(&mut stopped, &program);

        alarm.silence();
        command(&mut stopped, "goto end");
        assert_eq!(state(&mut stopped)["value"], "5249955");
    }
}

#[test]
fn one_step_that_is_stopped_is_not_the_end_of_the_run() {
    let mut stopped = session(&loader("scm", "(make-vector 3000000 0)"), Model::Env);
    let alarm = Alarm::default();
    stopped.listen_to(&alarm);
    alarm.ring();
    let status = stopped.take_steps(debugger::Direction::Forward, 1, &mut |_| true);
    assert_eq!((status.to_string().as_str(), stopped.main.step()), ("Stopped", 0));
}

/// Where the alarm falls differs from run to run, but the answer may not.
#[test]
fn a_run_that_is_stopped_again_and_again_keeps_its_answer() {
    let mut stopped = session(&loader("scm", HOARD), Model::Env);
    let alarm = Alarm::default();
    stopped.listen_to(&alarm);
    let mut rng = fastrand::Rng::with_seed(1);
    let mut stops = 0;
    for round in 0..40 {
        // The first delays are short, so that even a fast machine is stopped.
        let delay = Duration::from_micros(rng.u64(..=round * 3000));
        std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(delay);
                alarm.ring();
            });
            let status = stopped.go_to_step(u64::MAX, &mut |_| !alarm.is_ringing());
            stops += usize::from(status.to_string() == "Stopped");
        });
        alarm.silence();
        assert!(state(&mut stopped)["error"].is_null());
    }
    assert!(stops > 0);
    command(&mut stopped, "goto end");
    assert_eq!(state(&mut stopped)["value"], "5249955");
}

#[test]
fn the_user_is_heard_while_huge_numbers_are_worked_on() {
    let numbers = "(define a (* 6 (expt 5 700000))) (define b (* 6 (expt 7 600000)))";
    for (expression, value) in [("(gcd a b a)", "6"), ("(integer? (/ a b))", "#f")] {
        let program = loader("scm", &format!("{numbers} {expression}"));
        let mut stopped = session(&program, Model::Env);
        // Only a wait asks twice at one tick.
        let mut asked_at = 0;
        let mut has_moved = |machine: &Machine| {
            std::mem::replace(&mut asked_at, machine.clock().ticks) != machine.clock().ticks
        };
        assert_eq!(stopped.go_to_step(u64::MAX, &mut has_moved).to_string(), "Stopped");
        check_is_a_state_of_the_run(&mut stopped, &program);

        command(&mut stopped, "goto end");
        assert_eq!(state(&mut stopped)["value"], value);
    }
}

/// Checkpoints grow apart when each has much to copy, so some of these stops fall far beyond one.
#[test]
fn a_stop_far_beyond_a_checkpoint_goes_back_but_not_past_its_start() {
    let scribble = "
        (define slots (make-vector 2000000 0))
        (define (scribble n) (vector-set! slots (modulo n 2000000) n) (scribble (+ n 4099)))
        (scribble 0)";
    let program = loader("scm", scribble);
    let mut stopped = session(&program, Model::Env);
    let mut has_gone_back = false;
    while !has_gone_back {
        let start = stopped.main.step();
        assert!(start < 200_000_000, "no stop went back");
        let mut first_tick = None;
        let mut last_step = start;
        stopped.go_to_step(u64::MAX, &mut |machine: &Machine| {
            let clock = machine.clock();
            last_step = clock.steps(Model::Env);
            clock.ticks < *first_tick.get_or_insert(clock.ticks) + 10_000_000
        });
        assert!(stopped.main.step() > start);
        has_gone_back = stopped.main.step() + 100_000 < last_step;
    }
    check_is_a_state_of_the_run(&mut stopped, &program);
}
