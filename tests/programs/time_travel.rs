//! Step N is the same however it is reached.

use super::*;

pub fn check_revisits(loader: &Loader, model: Model) {
    let (forward, mut session) = (states(loader, model), session(loader, model));
    command(&mut session, "goto end");
    for expected in forward.iter().rev() {
        assert_eq!(&state(&mut session), expected);
        command(&mut session, "back");
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for step in std::iter::repeat_with(|| rng.usize(..forward.len())).take(20) {
        command(&mut session, &format!("goto {step}"));
        assert_eq!(state(&mut session), forward[step]);
    }
}

#[test]
fn stepping_going_back_and_jumping_agree() {
    for program in ["bdx", "scm", "ml", "eopl"]
        .into_iter()
        .flat_map(|extension| generate::programs(extension, 20))
    {
        check_revisits(&program, Model::Env);
        check_revisits(&program, Model::Subst);
    }
}

/// Makes garbage of every kind, mutates old data, and grows and shrinks a deep stack.
const CHURN: &str = r#"
    (define table (make-equal-hash-table))
    (define ring (list 0 1 2))
    (set-cdr! (cddr ring) ring)
    (define (from n) (cons-stream (* n 99999999999999999999) (from (+ n 1))))
    (define (build n) (if (= n 0) '() (cons (lambda () n) (build (- n 1)))))
    (do ((i 0 (+ i 1)) (s (from 1) (stream-cdr s))) ((= i 60) (hash-table-count table))
      (set-car! ring (random 1000))
      (set! ring (cdr ring))
      (hash-table-set! table (number->string (modulo i 25)) (vector i (stream-car s)))
      (display (apply + (map (lambda (f) (f)) (build (* 40 i))))))"#;

#[test]
fn collections_and_checkpoints_change_nothing() {
    let program = loader("scm", CHURN);
    let viewer = Viewer::new(program.load().unwrap());
    let (mut machine, mut expected) =
        (Machine::new(viewer.loaded.program.clone(), Limits::default()), vec![]);
    // One tick at a time, so that this run has no checkpoints and takes no lookups in passing.
    let mut last_step = LastStep::start(&mut machine, Model::Env);
    while machine.halt().is_none() {
        let step = machine.clock().steps(Model::Env);
        if step % 9973 == 0 {
            expected.push((
                step,
                viewer.state_json(&mut machine, Model::Env, &last_step),
                machine.transcript().clone(),
            ));
        }
        last_step = LastStep::step(&mut machine, Model::Env);
    }
    assert!(expected.len() > 50 && machine.transcript().ends_with("\n25\n"));

    let mut session = session(&program, Model::Env);
    fastrand::Rng::with_seed(1).shuffle(&mut expected);
    for (step, json, transcript) in expected {
        command(&mut session, &format!("goto {step}"));
        let printed = command(
            &mut session,
            "print (begin (set-car! ring 'mine) (hash-table-clear! table) (random 9))",
        );
        // At the start, nothing is defined yet.
        assert_eq!(printed.starts_with("error: "), step == 0, "{printed}");
        assert_eq!(command(&mut session, "state"), json);
        assert_eq!(session.scene(Default::default()).transcript, transcript);
    }
}

#[test]
fn switching_models_keeps_the_moment() {
    let program = generate::programs("scm", 5).last().unwrap();
    let mut session = session(&program, Model::Env);
    for expected in states(&program, Model::Env) {
        command(&mut session, "model subst");
        assert!(state(&mut session)["definitions"].is_array());
        command(&mut session, "model env");
        assert_eq!(state(&mut session), expected);
        command(&mut session, "step");
    }
}

#[test]
fn an_interrupted_run_stops_at_a_state_of_the_run() {
    let program = loader("sgx", "(sigma i 1 100000000000 i)");
    let mut stopped = session(&program, Model::Subst);
    stopped.go_to_step(u64::MAX, &mut |machine| machine.clock().ticks < 500_000);
    let mut jumped = session(&program, Model::Subst);
    command(&mut jumped, &format!("goto {}", stopped.main.step()));
    assert!(stopped.main.step() > 100_000 && stopped.main.total().is_none());
    assert_eq!(state(&mut stopped), state(&mut jumped));
}

#[test]
fn the_history_before_a_limit_can_be_browsed() {
    let growing = loader("scm", "(define (grow l) (grow (cons l l))) (grow 0)");
    for (program, flag) in [
        (limited(growing.clone(), 5000), "limit of 5000 steps"),
        (with_options(growing, |options| options.limits.bytes = 1 << 20), "memory limit"),
    ] {
        let mut session = session(&program, Model::Env);
        command(&mut session, "goto end");
        let last = state(&mut session);
        assert!(last["error"].as_str().unwrap().contains(flag));
        command(&mut session, "back 1000");
        assert!(state(&mut session)["rule"].is_string());
        command(&mut session, "step 2000");
        assert_eq!(state(&mut session), last);
    }
}
