//! A session, with what has been worked out in order to draw it.
//!
//! A scene costs a replay and a read-back, and most keys change nothing that it shows. So the last
//! scenes are kept with a key that holds everything they depend on, and are made again when the key
//! differs. Nobody has to remember to throw them away. The program itself is not in the key: an edit
//! makes a new session, and `perform` empties the caches when a `try` begins or ends.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::theme::Theme;
use crate::debugger::reply::Trail;
use crate::debugger::{Aspect, Audience, Breakpoint, Extras, Mark, Run, Scene, Session, predict};
use crate::lang::{Loaded, Token};
use crate::machine::Model;
use crate::syntax::{FileId, Span};
use crate::view::Outlook;
use crate::view::graph::Tidying;

pub struct CachedSession {
    session: Session,
    /// How far each run was known to reach after the last command. The timeline's scale follows
    /// this, and not the exploring in the background, so that it stays still between commands.
    frontiers: Vec<u64>,
    scenes: Option<Scenes>,
    tokens: TokenCache,
}

/// What the screen asks of its scenes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SceneOptions {
    pub extras: Extras,
    pub predicts: bool,
}

/// Where the user is in a run.
#[derive(PartialEq, Eq)]
pub struct Place {
    tick: u64,
    is_between_states: bool,
    level: usize,
    model: Model,
}

#[derive(PartialEq, Eq)]
struct SceneKey {
    places: Vec<Place>,
    frontiers: Vec<u64>,
    futures_forgotten: u64,
    pins: Vec<String>,
    tidying: Tidying,
    options: SceneOptions,
}

struct Scenes {
    key: SceneKey,
    main: Scene,
    second: Option<Scene>,
    hides_answer: bool,
}

/// One of two compared runs. A run by itself is the main one.
#[derive(Clone, Copy)]
pub enum Side {
    Main,
    Second,
}

/// One run, with all that is needed to draw it.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    pub run: &'a Run,
    pub side: Side,
    pub scene: &'a Scene,
    pub breakpoints: &'a [Breakpoint],
    pub marks: &'a [Mark],
    /// The way that `why` has found, and the index of its hop, while the user is at one.
    pub trail: Option<(&'a Trail, usize)>,
    /// What the run never evaluates, if that is to be marked.
    pub gaps: &'a [Span],
    pub theme: &'a Theme,
    /// Whether the next step's value is to be guessed.
    pub hides_answer: bool,
    pub is_predicting: bool,
    pub shows_both_models: bool,
    tokens: &'a TokenCache,
}

#[derive(Clone, Copy)]
pub struct ShownRuns<'a> {
    pub main: Shown<'a>,
    /// The run that `main` is compared with, and the option in which they differ.
    pub second: Option<(Shown<'a>, Aspect)>,
}

impl CachedSession {
    pub fn new(mut session: Session) -> CachedSession {
        session.main.audience = Audience::Screen;
        CachedSession { session, frontiers: vec![], scenes: None, tokens: TokenCache::default() }
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    /// The session, for queries and for running ahead. Commands go through `perform`.
    pub fn session_mut(&mut self) -> &mut Session {
        &mut self.session
    }

    pub fn perform<T>(&mut self, command: impl FnOnce(&mut Session) -> T) -> T {
        let viewer = self.session.main.viewer.clone();
        let outcome = command(&mut self.session);
        if !Rc::ptr_eq(&viewer, &self.session.main.viewer) {
            (self.scenes, self.tokens) = Default::default();
            self.session.main.audience = Audience::Screen;
        }
        self.frontiers = self.session.runs().map(Run::frontier).collect();
        outcome
    }

    pub fn places(&self) -> Vec<Place> {
        let place = |run: &Run| Place {
            tick: run.tick(),
            is_between_states: run.is_between_states(),
            level: run.level(),
            model: run.model(),
        };
        self.session.runs().map(place).collect()
    }

    pub fn shown<'a>(&'a mut self, options: SceneOptions, theme: &'a Theme) -> ShownRuns<'a> {
        let key = SceneKey {
            places: self.places(),
            frontiers: self.frontiers.clone(),
            futures_forgotten: self.session.futures_forgotten,
            pins: self.session.pins.texts(),
            tidying: self.session.tidying.clone(),
            options,
        };
        self.scenes.take_if(|scenes| scenes.key != key);
        let scenes = self.scenes.get_or_insert_with(|| Scenes::new(&mut self.session, key));

        let at_hop = |trail: &'a Trail| {
            let (hop, tick) = trail.visited?;
            (tick == self.session.main.tick()).then_some((trail, hop))
        };
        let main = Shown {
            run: &self.session.main,
            side: Side::Main,
            scene: &scenes.main,
            breakpoints: self.session.breakpoints.all(),
            marks: self.session.marks.all(),
            trail: self.session.trail.as_ref().and_then(at_hop),
            gaps: self.session.gaps.as_deref().unwrap_or_default(),
            theme,
            hides_answer: scenes.hides_answer,
            is_predicting: options.predicts,
            shows_both_models: options.extras.other_model,
            tokens: &self.tokens,
        };
        let compared = self.session.comparison.as_ref().zip(scenes.second.as_ref());
        let second = compared.map(|(comparison, scene)| {
            let (run, side) = (&comparison.second, Side::Second);
            let bare = Shown { breakpoints: &[], marks: &[], trail: None, gaps: &[], ..main };
            (Shown { run, side, scene, ..bare }, comparison.aspect)
        });
        ShownRuns { main, second }
    }
}

impl Scenes {
    fn new(session: &mut Session, key: SceneKey) -> Scenes {
        let SceneOptions { extras, predicts } = key.options;
        let hides_answer = predicts && predict::question(&mut session.main).is_some();
        let censored = |scene: Scene| if hides_answer { scene.without_giveaways() } else { scene };
        let main = censored(session.scene(extras));
        let second = session.second_scene(extras).map(censored);
        Scenes { key, main, second, hides_answer }
    }
}

impl<'a> ShownRuns<'a> {
    /// The run or the two compared runs, the main one first.
    pub fn each(self) -> impl Iterator<Item = Shown<'a>> {
        [self.main].into_iter().chain(self.second.map(|(shown, _)| shown))
    }
}

impl Shown<'_> {
    /// The expression that the source highlights: the redex, or the place of the selected call.
    pub fn subject(self) -> Option<Span> {
        let scene = self.scene;
        if scene.selected_level > 0 {
            return scene.levels.shown.get(scene.selected_level - scene.first_level)?.at;
        }
        match &scene.outlook {
            Outlook::Step { redex, .. } => Some(*redex),
            Outlook::Error(_) => scene.failed_at,
            Outlook::Value(_) => None,
        }
    }

    pub fn tokens(self, file: FileId) -> Rc<[Token]> {
        self.tokens.of(self.run.loaded(), file)
    }
}

#[derive(Default)]
struct TokenCache(RefCell<HashMap<FileId, Rc<[Token]>>>);

impl TokenCache {
    fn of(&self, loaded: &Loaded, file: FileId) -> Rc<[Token]> {
        let split = || loaded.language.tokens(&loaded.tree().sources.file(file).text).into();
        self.0.borrow_mut().entry(file).or_insert_with(split).clone()
    }
}
