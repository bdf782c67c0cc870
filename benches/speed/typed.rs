//! What it costs to check a file of Standard ML.

use std::fs;
use std::path::Path;

use crate::screen::time_first_screen;

/// Ten lines, with `#` where each copy has its number.
const PART: &str = "\
datatype 'a tree# = Tip# | Fork# of 'a tree# * 'a * 'a tree#
fun add# less key Tip# = Fork# (Tip#, key, Tip#)
  | add# less key (Fork# (left, own, right)) =
      if less (key, own) then Fork# (add# less key left, own, right)
      else Fork# (left, own, add# less key right)
fun keys# Tip# = []
  | keys# (Fork# (left, own, right)) = keys# left @ own :: keys# right
fun sort# less items =
  let val tree = foldl (fn (key, tree) => add# less key tree) Tip# items
  in keys# tree end
";

pub fn opening(folder: &Path) {
    crate::table(&["Standard ML, checked and on screen", "Median of 20", "Worst"]);
    for lines in [1000, 10_000] {
        let parts: String = (0..lines / 10).map(|n| PART.replace('#', &n.to_string())).collect();
        fs::write(folder.join("long.sml"), parts + "val sorted = sort0 op < [2, 1]").unwrap();
        time_first_screen(folder, &format!("{lines} lines"), &["long.sml"]);
    }
}
