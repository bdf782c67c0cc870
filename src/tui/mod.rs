//! The full-screen debugger.
//!
//! The screen is made of components. Each owns its state, handles its own input and draws itself.
//! What a component cannot do alone, such as moving the run or saving the file, it hands back as a
//! `Request`.
//!
//! | Files | Their job |
//! |---|---|
//! | `terminal`, `browser` | The two `Host`s. Each owns an event loop |
//! | `shell` | The `picker`, which is the start screen, or else the app |
//! | `host`, `keys` | What a host gives the screen: input, and a place to draw |
//! | `launch` | The settings that the screen starts with, and loading a program for it |
//! | `opening`, `recents` | How a program came to the screen, so that it can be opened again |
//! | `app` | Routes input, carries out commands and requests, and composes the screen |
//! | `request`, `notice` | What a component asks of the app, and what the app tells the user |
//! | `views` | What fills the middle: `panes`, `diagram`, `calls`, `contours` or `editor` |
//! | `overlay` | What takes the keys ahead of the view: the prompt, the pager, a list or a question |
//! | `bars` | The lines above and below: header, caption, timeline and hints |
//! | `program` | The `documents` and their session, and running it again after a change |
//! | `scenes` | The scenes that views draw, made only when what they depend on changes |
//! | `sheet`, `paint`, `border`, `listing`, `menu`, `canvas`, `scroll`, `theme` | Drawing |

pub mod app;
pub mod bars;
mod border;
#[cfg(target_family = "wasm")]
mod browser;
pub mod buffer;
mod calls;
mod canvas;
mod contours;
#[cfg(target_family = "wasm")]
mod controls;
mod diagram;
pub mod document;
pub mod documents;
pub mod editor;
mod gallery;
mod game;
pub mod host;
pub mod keys;
mod launch;
mod listing;
mod menu;
mod notice;
pub mod opening;
mod overlay;
mod paint;
mod panes;
pub mod picker;
mod player;
mod program;
mod progress;
mod recents;
pub mod request;
mod scenes;
mod score;
mod scroll;
mod sheet;
pub mod shell;
mod source_cursor;
#[cfg(not(target_family = "wasm"))]
pub mod terminal;
pub mod theme;
mod views;

pub use launch::{Launch, Start};
#[cfg(not(target_family = "wasm"))]
pub use terminal::{TerminalKind, run};
pub use theme::THEME_NAMES;
