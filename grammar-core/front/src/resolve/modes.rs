//! Modes, and those that extend another.

use super::Resolver;
use crate::syntax::{self, AtomId, Mention};
use grammar_base::diagnostic::Diagnostic;
use grammar_base::ids::IdVec;
use grammar_base::model::{Matcher, Mode, ModeChange, ModeId};

pub(super) type Modes = IdVec<AtomId, Option<ModeId>>;

impl Resolver<'_> {
    pub(super) fn define_modes(&mut self) -> Modes {
        let file = self.file;
        self.grammar.lexicon.modes.push(Mode {
            name: "main".to_owned(),
            place: self.grammar.place,
            skips_whitespace: !file.declares_skip,
            base: None,
        });
        let is_main = |atom: &syntax::Atom| (atom.shown == "main").then_some(ModeId::MAIN);
        let mut modes: Modes = file.atoms.iter().map(is_main).collect();
        for Mention { atom, place } in file.modes.iter().map(|mode| mode.name) {
            let name = self.shown(atom).to_owned();
            match modes[atom] {
                Some(ModeId::MAIN) => {}
                Some(first) => {
                    let first = self.grammar.lexicon.modes[first].place;
                    let message = format!("the mode `{name}` is defined twice");
                    self.report(
                        self.source.duplicate(first, place, message).help("join the two blocks"),
                    );
                }
                None => {
                    let mode = Mode { name, place, skips_whitespace: false, base: None };
                    modes[atom] = Some(self.grammar.lexicon.modes.push(mode));
                }
            }
        }
        for written in &file.modes {
            if let (Some(id), Some(base)) = (modes[written.name.atom], written.base) {
                self.extend_mode(id, base, &modes);
            }
        }
        modes
    }

    fn extend_mode(&mut self, id: ModeId, name: Mention, modes: &Modes) {
        let Some(base) = self.mode(name, modes) else { return };
        if self.lineage(base).contains(&id) {
            let message =
                format!("the mode `{}` would extend itself", self.grammar.lexicon.modes[id].name);
            let help = "put what the modes share into one that extends none of them";
            self.report(Diagnostic::error("recursive-mode", name.place, message).help(help));
            return;
        }
        self.grammar.lexicon.modes[id].base = Some(base);
    }

    /// `mode`, the one that it extends, and so on.
    fn lineage(&self, mode: ModeId) -> Vec<ModeId> {
        std::iter::successors(Some(mode), |&mode| self.grammar.lexicon.modes[mode].base).collect()
    }

    fn mode(&mut self, Mention { atom, place }: Mention, modes: &Modes) -> Option<ModeId> {
        if modes[atom].is_none() && !self.file.unread.contains(&atom) {
            let name = self.shown(atom);
            let help = self.suggestion(atom, &|other| modes[other].is_some());
            let error = Diagnostic::error(
                "undefined-name",
                place,
                format!("there is no mode called `{name}`"),
            );
            self.report(
                error.help(help.unwrap_or_else(|| format!("define it with `mode {name} {{ … }}`"))),
            );
        }
        modes[atom]
    }

    pub(super) fn mode_change(
        &mut self,
        change: syntax::ModeChange,
        modes: &Modes,
    ) -> Option<ModeChange> {
        match change {
            syntax::ModeChange::Pop => Some(ModeChange::Pop),
            syntax::ModeChange::Push(name) => self.mode(name, modes).map(ModeChange::Push),
            syntax::ModeChange::Switch(name) => self.mode(name, modes).map(ModeChange::Switch),
        }
    }

    /// Copies into each mode the matchers of those that it extends, but for tokens that it has itself.
    pub(super) fn inherit_matchers(&mut self) {
        let declared = self.grammar.lexicon.matchers.len();
        for mode in self.grammar.lexicon.modes.ids() {
            let lineage = self.lineage(mode);
            let mut inherited = Vec::new();
            let lexicon = &mut self.grammar.lexicon;
            for (inheritance, &base) in lineage.iter().enumerate().skip(1) {
                lexicon.modes[mode].skips_whitespace |= lexicon.modes[base].skips_whitespace;
                let matchers = || lexicon.matchers.iter().take(declared);
                let nearer = matchers().filter(|it| lineage[..inheritance].contains(&it.mode));
                let overridden: Vec<_> = nearer.filter_map(|it| it.token).collect();
                let kept = matchers().filter(|it| {
                    it.mode == base && it.token.is_none_or(|it| !overridden.contains(&it))
                });
                inherited.extend(kept.map(|it| Matcher { mode, inheritance, ..it.clone() }));
            }
            for matcher in inherited {
                lexicon.matchers.push(matcher);
            }
        }
    }
}
