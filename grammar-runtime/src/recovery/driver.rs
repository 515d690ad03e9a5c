//! The parser of recovery. It is given one token at a time, and a refused token changes nothing.

use super::history::{History, Moment, Treatment};
use crate::error::{Problem, Report};
use crate::lexer::Lexeme;
use crate::machine::{
    Config, DepthMeter, FeedResult, Simulator, Step, TALL, Tables, match_waiting, take,
};
use crate::parser::{diagnose, pick_reading};
use crate::source::{Mark, Source};
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use grammar_tables::lr::Action;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Running,
    Finished,
    Failed,
}

/// A point that the parse can be taken back to.
#[derive(Clone)]
pub(super) struct Checkpoint {
    pub config: Config,
    pub moment: Moment,
    pub mark: Mark,
    pub at: usize,
    previous: usize,
}

pub(super) struct Driver<'t> {
    pub tables: &'t Tables<'t>,
    pub stack: Vec<u32>,
    /// It stands on all of `stack`.
    pub config: Config,
    pub simulator: Simulator,
    meter: DepthMeter,
    /// It means nothing between calls, and is kept so that a token need not allocate.
    steps: Vec<Step>,
    pub history: History,
    /// The older first. They are kept valid as the stack changes under them.
    pub checkpoints: [Checkpoint; 2],
    /// Where the last token of the input ended, whether it was taken or deleted.
    pub at: usize,
    /// Where the last one that was taken starts.
    pub previous: usize,
    pub status: Status,
}

impl<'t> Driver<'t> {
    pub fn new(tables: &'t Tables<'t>, entry: usize, source: &mut dyn Source) -> Self {
        let config = Config::new(&[], tables.entries.at(entry));
        let previous = 0;
        let moment = Moment::default();
        let mark = source.mark();
        let start = Checkpoint { config: config.clone(), moment, mark, at: 0, previous };
        Driver {
            tables,
            stack: Vec::new(),
            config,
            simulator: Simulator::default(),
            meter: DepthMeter::default(),
            steps: Vec::new(),
            history: History::default(),
            checkpoints: [start.clone(), start],
            at: 0,
            previous,
            status: Status::Running,
        }
    }

    /// Takes up to `count` tokens, and gives the last. `Err` is one that is refused in every reading.
    pub fn advance(
        &mut self,
        source: &mut dyn Source,
        count: usize,
    ) -> Result<Option<Lexeme>, Lexeme> {
        let mut last = None;
        for _ in 0..count {
            let first = source.read(self.at);
            let mut token = pick_reading(source, first, &mut |kind| self.accepts(kind));
            if token.kind == Lexeme::END {
                token.kind = self.tables.kind_of_end(&self.stack, &self.config);
            }
            if self.config.has_tokens_ahead()
                && self.accepts(token.kind)
                && !self.match_waiting(source, token.kind)
            {
                break;
            }
            if !self.feed(source, token, Treatment::Kept) {
                return Err(token);
            }
            if self.status != Status::Running {
                break;
            }
            self.at = token.end;
            self.previous = token.start;
            last = Some(token);
            if !self.config.has_tokens_ahead() && !self.check_depth(source, token.span()) {
                break;
            }
        }
        Ok(last)
    }

    /// Under `LL(k)`, matches the tokens that have waited for one of the kind `next`. They go one at
    /// a time, so that nesting is measured after each. Returns `false` if the parse has failed.
    fn match_waiting(&mut self, source: &dyn Source, next: u16) -> bool {
        while self.config.has_tokens_ahead() {
            let oldest = self.history.recent_token(self.config.tokens_ahead());
            self.steps.clear();
            let is_matched =
                match_waiting(self.tables, &self.stack, &mut self.config, next, &mut self.steps);
            self.history.add_steps(&self.steps);
            self.commit();
            if !is_matched {
                break;
            }
            if !self.check_depth(source, oldest.span()) {
                return false;
            }
        }
        true
    }

    /// Fails the parse, and returns `false`, if `token` has made the input nest too deeply.
    fn check_depth(&mut self, source: &dyn Source, token: Span) -> bool {
        let is_exceeded = self.meter.is_exceeded(self.tables, &self.stack, self.config.state());
        if is_exceeded {
            self.fail(diagnose::too_deep(self.tables, source.text(), token));
        }
        !is_exceeded
    }

    /// Returns `false` if `token` is refused.
    pub fn feed(&mut self, source: &dyn Source, token: Lexeme, treatment: Treatment) -> bool {
        // A token that is refused far down a tall stack must not walk there each time.
        if self.stack.len() > TALL && !self.accepts(token.kind) {
            return false;
        }
        let before = self.config.clone();
        self.steps.clear();
        match self.tables.feed(&self.stack, &mut self.config, token.kind, &mut self.steps) {
            FeedResult::Taken => self.history.add_token(token, treatment),
            FeedResult::Finished => self.status = Status::Finished,
            FeedResult::TooAmbiguous => {
                self.fail(Report::new(Problem::TooAmbiguous, token.span(), source.text()));
                return true;
            }
            FeedResult::Refused | FeedResult::Paused => {
                self.config = before;
                return false;
            }
        }
        self.add_steps(source, before);
        true
    }

    /// Records the steps that led here from `before`.
    fn add_steps(&mut self, source: &dyn Source, mut before: Config) {
        if !matches!(self.steps.last(), Some(Step::Delayed { .. })) {
            self.history.add_steps(&self.steps);
            self.commit();
            return;
        }
        // A fork has been settled. Its moves are made again, so that nesting is measured at each token.
        before.leave_fork();
        before.fork_work = self.config.fork_work;
        self.config = before;
        let action = |step| match step {
            Step::Delayed { action, .. } => Action::decode(action),
            Step::Reduce(id) => Action::Reduce(id),
            _ => unreachable!("only reductions lead to a fork"),
        };
        let actions: Vec<_> = self.steps.drain(..).map(action).collect();
        let mut waiting = actions.iter().filter(|it| matches!(it, Action::Shift(_))).count();
        for action in actions {
            take(self.tables, &self.stack, &mut self.config, action);
            self.commit();
            if let Action::Reduce(id) = action {
                self.history.add_steps(&[Step::Reduce(id)]);
                continue;
            }
            self.history.add_steps(&[Step::Shift]);
            if self.meter.is_exceeded(self.tables, &self.stack, self.config.state()) {
                let token = self.history.recent_token(waiting).span();
                self.fail(diagnose::too_deep(self.tables, source.text(), token));
                return;
            }
            waiting -= 1;
        }
    }

    /// Leaves out the next token that would not be skipped, and gives it.
    pub fn delete(&mut self, source: &mut dyn Source) -> Lexeme {
        let mut token = source.read(self.at);
        if source.has_other_readings(token) {
            let after = source.mark();
            let picked = pick_reading(source, token, &mut |kind| self.accepts(kind));
            if picked.start > token.start { token = picked } else { source.rewind(&after) }
        }
        self.history.add_token(token, Treatment::Deleted);
        self.at = token.end;
        token
    }

    /// Makes the reductions that no token has a say in.
    pub fn run_ahead(&mut self) {
        self.steps.clear();
        self.tables.run_ahead(&self.stack, &mut self.config, &mut self.steps);
        self.history.add_steps(&self.steps);
        self.commit();
    }

    fn accepts(&mut self, kind: u16) -> bool {
        self.simulator.accepts(self.tables, &self.stack, &self.config, kind)
    }

    /// Backs out of the innermost piece of progress.
    pub fn retreat(&mut self, source: &dyn Source) {
        if self.config.is_forked() {
            let before = self.config.clone();
            self.steps.clear();
            self.tables.close_fork(&self.stack, &mut self.config, &mut self.steps);
            self.add_steps(source, before);
        }
        if self.config.has_tokens_ahead() {
            self.history.delete_last_token();
        }
        let slots = self.tables.retreat(&self.stack, &mut self.config).unwrap_or(0);
        self.commit();
        for _ in 0..slots {
            self.history.add_steps(&[Step::Discard]);
        }
    }

    fn commit(&mut self) {
        let unchanged = self.config.kept();
        for checkpoint in &mut self.checkpoints {
            checkpoint.config.detach(&self.stack, unchanged);
        }
        self.simulator.note_push(unchanged);
        self.meter.note_push(unchanged);
        self.config.commit(&mut self.stack);
    }

    /// Makes the present point the newer checkpoint.
    pub fn save(&mut self, source: &mut dyn Source) {
        let config = self.config.clone();
        let moment = self.history.now();
        let mark = source.mark();
        self.checkpoints.swap(0, 1);
        self.checkpoints[1] =
            Checkpoint { config, moment, mark, at: self.at, previous: self.previous };
    }

    /// Makes the present point both checkpoints, so that no repair can go back before it.
    pub fn save_as_both(&mut self, source: &mut dyn Source) {
        self.save(source);
        self.checkpoints[0] = self.checkpoints[1].clone();
    }

    /// Goes back to the older checkpoint, which then stands on all of the stack.
    pub fn go_back(&mut self, source: &mut dyn Source) {
        let older = self.checkpoints[0].clone();
        source.rewind(&older.mark);
        self.history.go_back_to(older.moment);
        self.config = older.config;
        self.at = older.at;
        self.previous = older.previous;
        self.commit();
        self.save_as_both(source);
        self.config.forget_trials();
    }

    /// The error for `found`, which has just been refused. If it `is_final`, no repair will name a
    /// bracket that is unclosed.
    pub fn unexpected(
        &mut self,
        source: &dyn Source,
        found: Lexeme,
        is_final: bool,
    ) -> Box<Report> {
        let tables = self.tables;
        let kinds: Vec<_> = tables.input_kinds().filter(|&kind| self.accepts(kind)).collect();
        let mut report = diagnose::unexpected(tables, source, self.previous, found, &kinds);
        report.listed = tables.short_list(&mut self.simulator, &self.stack, &self.config, &kinds);
        if is_final {
            diagnose::add_unclosed_bracket(&mut report, tables, source, found, &kinds);
        }
        report
    }

    pub fn fail(&mut self, report: Box<Report>) {
        self.history.add_report(report);
        self.status = Status::Failed;
    }
}
