//! The fast path comes to the same states as the long way.

use super::*;

#[test]
fn running_to_a_tick_is_the_same_as_taking_each() {
    let mut rng = fastrand::Rng::with_seed(1);
    for program in sample() {
        // One tick at a time leaves no room for anything to be taken in passing.
        let mut slow = Bench::new(&program);
        let mut fast = Bench::new(&program);
        while slow.is_running() {
            let ticks = rng.u64(1..25);
            for _ in 0..ticks {
                slow.machine.tick(&mut ());
            }
            fast.machine.run(fast.machine.clock().ticks + ticks, u64::MAX, &mut ());
            assert_eq!(fast.picture(), slow.picture(), "\n{}", program.file.text);
        }
    }
}
