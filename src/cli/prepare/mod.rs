//! Turns the flags of a command into a checked scene.

mod scheme_files;

use itertools::Itertools;

use super::failure::Failure;
use super::flags::{Flags, SettingFlags, SweepFlags, TableFlags, ThreadsFlag};
use super::outputs::{self, Destination};
use super::print_stderr;
use crate::Variable;
use crate::formats::import::{Hint, Hints};
use crate::formats::latex;
use crate::formats::scene::{Document, LESSONS, lessons};
use crate::formats::text::shortened;
use crate::formats::{embedded, import, link};
use crate::platform::output::Output;
use crate::platform::threads;
use crate::settings::text::suited_to;
use crate::settings::{Conflict, Data, FilmRange, Key, Notice, Scope, Settings, number};

/// The kind of experiment that a command runs, which decides the end time that `--t-end` sets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Experiment {
    Run,
    /// A run that is filmed over time, so that `--t-end` also ends the film.
    Film,
    Study,
    /// The total error against N.
    Grids,
    Scan,
    /// A sweep, where `--t-end` sets the end time of each measure.
    Sweep,
}

impl Experiment {
    /// Returns the settings that `--t-end` sets.
    fn keys(self, settings: &Settings) -> Vec<Key> {
        match self {
            Self::Run | Self::Film => vec![Key::TEnd],
            Self::Study | Self::Grids => vec![Key::ConvergeTEnd],
            Self::Scan => vec![Key::ScanTEnd],
            Self::Sweep => [Key::ScanTEnd, Key::ConvergeTEnd]
                .into_iter()
                .filter(|&key| settings.sweep_reads(key))
                .collect(),
        }
    }

    /// Returns `Sweep` if the `flags` include `--vary`, and otherwise `Run`.
    pub fn from_flags(flags: &Flags<SweepFlags>) -> Self {
        if flags.has(Key::Vary) {
            Self::Sweep
        } else {
            Self::Run
        }
    }
}

impl TableFlags {
    /// Returns the checked settings. `own` holds the setting flags that only this command has.
    pub fn prepare(
        &self,
        experiment: Experiment,
        own: &[(Key, String)],
    ) -> Result<Settings, Failure> {
        self.prepare_for(Destination::Results(self.out.as_deref()), experiment, own)
    }

    /// Like [`Self::prepare`], for a command that can also write its table in LaTeX.
    pub fn prepare_printable(
        &self,
        experiment: Experiment,
        own: &[(Key, String)],
    ) -> Result<Settings, Failure> {
        self.prepare_for(
            Destination::PrintableTable(self.out.as_deref()),
            experiment,
            own,
        )
    }

    fn prepare_for(
        &self,
        table: Destination,
        experiment: Experiment,
        own: &[(Key, String)],
    ) -> Result<Settings, Failure> {
        Ok(self
            .settings
            .prepare(experiment, own, &[table])?
            .scene
            .settings)
    }

    pub fn wants_latex(&self) -> bool {
        latex::is_wanted(self.out.as_deref())
    }

    /// Opens the table's output: `--out`, or else standard output.
    pub fn open_output(&self) -> std::io::Result<Output> {
        Output::to(self.out.as_deref())
    }
}

impl SettingFlags {
    /// Returns whether the command line names a scene, or gives any setting.
    #[cfg(feature = "gui")]
    pub fn are_given(&self) -> bool {
        self.scene.is_some() || self.overrides_the_scene()
    }

    fn overrides_the_scene(&self) -> bool {
        self.initial.is_some()
            || !self.scheme.is_empty()
            || !self.set.is_empty()
            || !self.values.given.is_empty()
    }

    /// Reads the scene, applies the flags, and returns the checked document. `own` holds the setting flags that only
    /// this command has.
    ///
    /// Also checks the `destinations` that the command will write to, starts the thread pool, and prints the notices.
    pub fn prepare(
        &self,
        experiment: Experiment,
        own: &[(Key, String)],
        destinations: &[Destination],
    ) -> Result<Document, Failure> {
        self.note_single_run_flags(experiment);
        self.prepare_from(self.start()?, experiment, own, None, destinations)
    }

    /// Like [`Self::prepare`], but takes the document that [`Self::start`] has read, and prints no note on unused
    /// flags. `over` is the setting that a film varies, if any.
    pub fn prepare_from(
        &self,
        mut start: Document,
        experiment: Experiment,
        own: &[(Key, String)],
        over: Option<&FilmRange>,
        destinations: &[Destination],
    ) -> Result<Document, Failure> {
        if let Some(over) = over {
            start.scene.settings.declare_constant(over.key());
        }
        let document = self.apply_to(start, experiment, own)?;
        outputs::check(destinations, self.scene.as_deref(), &document)?;
        let settings = &document.scene.settings;
        let ranges = match over {
            Some(over) => vec![over.range()],
            None if experiment == Experiment::Sweep => settings.swept_ranges(),
            None => Vec::new(),
        };
        let warnings = settings.warnings(&ranges);
        for notice in document.notices.iter().chain(&warnings) {
            print_stderr(&notice.to_string());
        }
        Ok(document)
    }

    /// Applies the flags to the `document`, checks its settings, and starts the thread pool. The notices are added to
    /// the document, not printed.
    pub fn apply_to(
        &self,
        mut document: Document,
        experiment: Experiment,
        own: &[(Key, String)],
    ) -> Result<Document, Failure> {
        let (settings, mut changes) = (&mut document.scene.settings, self.changes(own)?);
        if (experiment == Experiment::Sweep || self.values.has(Key::Seed))
            && let Some(seed) = document.scene.view.sweep_seed.take()
        {
            settings.seed = seed;
        }
        let mut length = None;
        if let Some(path) = &self.initial {
            let imported =
                import::read(path, &self.hints(settings)?, &|_| {}).map_err(Failure::bad_input)?;
            (imported.apply_to(settings)).map_err(|error| {
                Failure::bad_input(format!("{}: {}", path.display(), error.cause))
            })?;
            length = imported.length;
            document.notices.extend(imported.notices);
            document.files.push(path.clone());
        }
        for scheme in scheme_files::read(&self.scheme)? {
            if !settings
                .methods
                .iter()
                .any(|method| method.id().eq_ignore_ascii_case(scheme.id()))
            {
                settings.remove_scheme(scheme.id());
            }
            settings.set_scheme(scheme);
        }
        document.files.extend_from_slice(&self.scheme);
        // `--t-end` is applied last, since a sweep's measures decide which end times it sets.
        let t_end = changes.extract_if(.., |(key, _)| *key == Key::TEnd).last();
        let old_boundary = settings.boundary;
        settings.set_all(&changes)?;
        if let (Data::Sampled(samples), Ok(grid)) = (&settings.data, settings.grid()) {
            document
                .notices
                .extend(import::notices_for_new_ends(samples, old_boundary, grid));
        }
        if let Some((_, text)) = t_end {
            let old_end = settings.converge_t_end;
            if experiment.keys(settings).is_empty() {
                changes.push((Key::TEnd, text.clone()));
            }
            for key in experiment.keys(settings) {
                settings.set(key, &text)?;
                changes.push((key, text.clone()));
            }
            if changes.iter().all(|(key, _)| *key != Key::HList)
                && (experiment == Experiment::Study || settings.sweep_reads(Key::HList))
                && let Some(list) = settings.fit_the_usual_steps(old_end)
            {
                document.notices.push(Notice::note(format!(
                    "the step sizes divide the end time, as with --h-list {list}"
                )));
            }
        }
        if experiment == Experiment::Sweep && !settings.vary.is_empty() {
            document.scene.view = document.scene.view.showing_the_sweep(settings);
            let unread = changes
                .iter()
                .filter(|(key, _)| !settings.sweep_reads(*key));
            document.notices.extend(unread.map(|(key, _)| {
                let why = if settings.varied_keys().contains(key) {
                    ", which varies it"
                } else {
                    ""
                };
                Notice::note(format!("{} is not used by this sweep{why}", key.flag()))
            }));
            // The sweep varies ρ, so the unused fixed ρ must not make the check σ ≥ −ρ fail.
            if let Some(rho) = settings
                .vary
                .iter()
                .find(|vary| vary.variable == Variable::Rho)
                && settings.shift.is_some_and(|shift| shift < -settings.rho)
            {
                settings.rho = rho.values.ends()[0].max(0.0);
            }
        }
        if self.values.has(Key::Psi) || self.values.has(Key::Phi) {
            settings.add_custom_method();
        }
        settings.declare_varied_constants();
        settings.check()?;
        for (key, _) in &changes {
            if let Key::Parameter(name) = key
                && !settings.parameter_names().contains(name)
            {
                return Err(key.refusal(Conflict::UnusedParameter(*name)).into());
            }
        }
        let notes = self.notices(settings, &changes, experiment, length);
        document.notices.extend(notes.into_iter().map(Notice::note));

        self.threads.start()?;
        Ok(document)
    }

    /// Collects the flags that say how to read the file of `--initial`.
    fn hints(&self, settings: &Settings) -> Result<Hints, Failure> {
        let mut hints = Hints::for_the_grid(
            |key| self.values.get(key).map(String::from),
            settings.boundary,
        );
        for (hint, text) in [
            (Hint::Columns, &self.columns),
            (Hint::LastPoint, &self.last_point),
            (Hint::Layout, &self.layout),
            (Hint::SkipLines, &self.skip_lines),
        ] {
            if let Some(text) = text {
                hints
                    .set(hint, text)
                    .map_err(Failure::for_flag(hint.into()))?;
            }
        }
        Ok(hints)
    }

    /// Reads the scene or the lesson stage that the flags then modify.
    pub fn start(&self) -> Result<Document, Failure> {
        let mut document = self.read_the_scene()?;
        // The saved progress of the scene's runs does not apply to runs with other settings.
        if self.overrides_the_scene()
            && let Some(figure) = &mut document.scene.figure
        {
            figure.reached.clear();
        }
        Ok(document)
    }

    /// Opens the scene argument, which may be a lesson's id, a link or a file, at the stage that `--stage` chooses.
    fn read_the_scene(&self) -> Result<Document, Failure> {
        let Some(path) = &self.scene else {
            return Ok(Document::default());
        };
        let name = path.to_string_lossy();
        let document = match lessons::named(&name) {
            Some(lesson) if !path.is_file() => Document::at_stage(lesson, 0).unwrap_or_default(),
            None if link::is_link(&name) && !path.is_file() => {
                link::open(&name).map_err(Failure::bad_input)?
            }
            None if !path.exists() && !name.contains(['.', '/', '\\']) => {
                return Err(Failure::bad_input(format!(
                    "“{}” is not a file, a command or a lesson; the lessons are {}",
                    name.escape_debug(),
                    LESSONS.iter().map(|built_in| built_in.id).join(", ")
                )));
            }
            _ => embedded::open(path, &|_| {}).map_err(Failure::bad_input)?,
        };
        let Some(text) = &self.stage else {
            return Ok(document);
        };
        let open = document.lesson.ok_or_else(|| {
            Failure::bad_input(format!("--stage: {} has no stages", shortened(&name, 80)))
        })?;
        let lesson = open.lesson;
        let stage = number::whole(text, "the stage", 1..=lesson.stages.len() as u64)
            .map_err(Failure::for_flag("stage"))?;
        Ok(Document {
            notices: document.notices,
            files: document.files,
            is_from_a_link: document.is_from_a_link,
            ..Document::at_stage(&lesson, stage as usize - 1).unwrap_or_default()
        })
    }

    /// Returns every setting that the command line gives: the shared flags, the command's `own`, and each `--set`.
    fn changes(&self, own: &[(Key, String)]) -> Result<Vec<(Key, String)>, Failure> {
        let mut changes: Vec<_> = self.values.given.iter().chain(own).cloned().collect();
        for text in &self.set {
            let (name, value) = text.split_once('=').ok_or_else(|| {
                Failure::bad_input(format!(
                    "--set: “{}” must have the form a=0.4",
                    text.escape_debug()
                ))
            })?;
            changes.push((
                Key::parameter(name).map_err(Failure::for_flag("set"))?,
                value.into(),
            ));
        }
        Ok(changes)
    }

    /// Returns notes on effects of the flags that the user may not expect. `length` is the length of an imported file.
    fn notices(
        &self,
        settings: &Settings,
        changes: &[(Key, String)],
        experiment: Experiment,
        length: Option<f64>,
    ) -> Vec<String> {
        let is_given = |key| changes.iter().any(|(given, _)| *given == key);
        let unset = settings
            .parameter_names()
            .into_iter()
            .filter(|&name| {
                !settings.parameters.contains_key(&name) && settings.declared_value(name).is_none()
            })
            .filter(|&name| !settings.varied_keys().contains(&Key::Parameter(name)));
        let mut notices: Vec<String> = unset
            .map(|name| {
                format!("{name} is a parameter, and is 1 unless it is set, as by --set {name}=0.4")
            })
            .collect();
        match &settings.data {
            Data::Named(wave) if self.values.has(Key::Data) => {
                let is_worth_noting = |(key, text): &(Key, String)| {
                    !is_given(*key)
                        && (self.scene.is_some() || *text != Settings::default().text(*key))
                };
                let brought = suited_to(wave)
                    .into_iter()
                    .filter(is_worth_noting)
                    .map(|(key, text)| format!("{} {}", key.flag(), key.argument(&text)))
                    .join(" ");
                if !brought.is_empty() {
                    notices.push(format!("--data {} brings {brought}", wave.id));
                }
            }
            Data::Sampled(samples) if self.values.has(Key::N) && samples.n != settings.n => {
                notices.push(format!(
                    "{}: its N = {} is resampled to N = {}",
                    samples.name, samples.n, settings.n
                ));
            }
            _ => {}
        }
        if settings.turn.is_some() && is_given(Key::TEnd) && experiment != Experiment::Film {
            notices.push("a run that turns round ends back at t = 0, whatever --t-end is; --reverse-at '' takes the turn away".into());
        }
        if let Some(length) = length.filter(|length| (settings.length / length - 1.0).abs() > 1e-3)
        {
            notices.push(format!("--length overrides the file's length L = {length}"));
        }
        if !matches!(settings.data, Data::Rough(_))
            && Key::in_scopes(&[Scope::Recipe]).any(is_given)
        {
            notices.push(
                "--theta, --seed and --amplitude change only the rough recipes, not these data"
                    .into(),
            );
        }
        notices
    }

    /// Prints a note if a study or a scan is given `--h` or `--reverse-at`, which only a single run reads.
    pub fn note_single_run_flags(&self, experiment: Experiment) {
        let note_on_h = match experiment {
            Experiment::Study => {
                "note: an accuracy study takes its step sizes from --h-list, not from --h"
            }
            Experiment::Scan => "note: the step sizes are those from --h-min to --h-max, not --h",
            Experiment::Run | Experiment::Film | Experiment::Grids | Experiment::Sweep => return,
        };
        if self.values.has(Key::H) {
            print_stderr(note_on_h);
        }
        if self.values.has(Key::ReverseAt) {
            print_stderr("note: --reverse-at is not used here; only a single run turns round");
        }
    }
}

impl ThreadsFlag {
    /// Starts the thread pool.
    pub fn start(&self) -> Result<(), Failure> {
        let count =
            (self.threads.as_deref()).map(|text| number::whole(text, "the count", 1..=1024));
        let count = count.transpose().map_err(Failure::for_flag("threads"))?;
        threads::start_pool(count.map(|count| count as usize))
            .map_err(|error| Failure::system(format!("cannot start threads: {error}")))
    }
}
