//! The actions that edit the settings and the initial data: typing, presets, drawing, plucking, and starting from a run.

use std::sync::Arc;

use super::App;
use crate::Boundary;
use crate::analysis::playback::Invariant;
use crate::figures::model::Scale;
use crate::figures::{Plot, Subject, Tab, Viewpoint, notation};
use crate::formats::import;
use crate::formats::scene::Scene;
use crate::settings::{Data, Key, Preset, Settings, Shows};
use crate::ui::action::{Action, PencilAction, PluckAction, Transport};
use crate::ui::lab::Pencil;
use crate::ui::lab::pluck::{self, Pluck};
use crate::ui::widgets::text_box;

/// For 1D, 2D and 3D, an N at which the plots still keep up with a slider. In 2D and 3D frequencies lie so close that
/// one is resonant as soon as any has hω > π; on these grids none has at the default h.
const INTERACTIVE_N: [usize; 3] = [128, 40, 20];

impl App {
    /// Sets a setting from its text, together with the settings that depend on it. If the text is refused, it stays in
    /// its field with the error.
    pub(crate) fn set(&mut self, key: Key, text: String) {
        let (mut settings, old) = (self.settings().clone(), self.settings().clone());
        let old_potential = old.f.typed_potential();
        if key == Key::Data {
            settings.turn = None;
        }
        let mut changes = vec![(key, text.as_str())];
        let waiting_force = self.entries.waiting_force.clone();
        if key == Key::Potential
            && let Some(force) = &waiting_force
        {
            changes.push((Key::F, force));
        }
        let mut steps = None;
        let outcome = settings.set_all(&changes).and_then(|()| {
            if key == Key::ConvergeTEnd {
                steps = settings.fit_the_usual_steps(old.converge_t_end);
            }
            self.try_set_settings(settings.clone()).or_else(|error| {
                // A new f drops the typed U, but a force with a pole needs one. Retry with the old U, which may fit.
                let (Key::F, Some(potential)) = (key, old_potential) else {
                    return Err(error);
                };
                (settings.set(Key::Potential, potential.text()))
                    .and_then(|()| self.try_set_settings(settings))
                    .map_err(|_| error)
            })
        });
        if let Err(error) = outcome {
            return self.entries.refuse(key, text, error);
        }
        if let Some(steps) = steps {
            self.entries.accept(Key::HList, steps, &self.scene.settings);
        }
        self.entries.accept(key, text, &self.scene.settings);
        if key == Key::F && old_potential.is_some() && self.settings().f.typed_potential().is_none()
        {
            self.notices
                .tell("The typed U belonged to the old f, and is dropped.");
        }
        self.follow_new_ends(old.boundary);
        if let (Key::Data, Data::Named(wave)) = (key, &self.scene.settings.data) {
            self.lab.transport(Transport::Restart);
            let brought = Settings {
                data: old.data.clone(),
                ..self.scene.settings.clone()
            }
            .differences_from(&old);
            if !brought.is_empty() {
                self.notices.offer(
                    format!("{} brings {brought}.", wave.name),
                    "Undo",
                    Action::Undo,
                );
            }
        }
    }

    /// Deals with sampled data after a change from the `old` boundary. Their file is previewed again, since the
    /// boundary decides how its points are read.
    fn follow_new_ends(&mut self, old: Boundary) {
        let (Data::Sampled(samples), Ok(grid)) =
            (self.settings().data.clone(), self.settings().grid())
        else {
            return;
        };
        for notice in import::notices_for_new_ends(&samples, old, grid) {
            self.notices.pass_on(&notice);
        }
        if let Some(path) = samples.path.as_ref().filter(|_| old != grid.boundary()) {
            self.open_file(path.into());
        }
    }

    /// Puts the cursor in a setting's field.
    pub(crate) fn focus_field(&mut self, key: Key) {
        if self.is_presenting {
            self.toggle_presenting();
        }
        self.compact.shows_settings = true;
        let id = egui::Id::unique(key);
        self.context.memory_mut(|memory| memory.request_focus(id));
        text_box::select_all(
            &self.context,
            id,
            &self.entries.spelling(key, self.settings()),
        );
    }

    /// Sets the dimension, and N to a value that stays quick in it.
    pub(crate) fn set_dimension(&mut self, dim: usize) {
        let n = INTERACTIVE_N[dim - 1];
        match self.try_set_settings(Settings {
            dim,
            n,
            ..self.settings().clone()
        }) {
            Ok(()) => self.entries.notice = Some(format!("N is now {n}, to stay quick in {dim}D")),
            Err(error) => self.entries.refuse(Key::Dim, dim.to_string(), error),
        }
    }

    /// Replaces the scene by a preset's settings and the view that suits them, with as much detail as the user has now.
    pub(crate) fn load_preset(&mut self, preset: &Preset) {
        let settings = preset.settings();
        let Viewpoint {
            in_per_cent,
            shows_forecast,
            shows_details,
            ..
        } = self.scene.view;
        let usual = Viewpoint {
            in_per_cent,
            shows_forecast,
            shows_details,
            ..Viewpoint::default()
        };
        let view = match preset.shows {
            Shows::Sweep => usual.showing_the_sweep(&settings),
            Shows::Study => Viewpoint {
                tab: Tab::Accuracy,
                ..usual
            },
            Shows::Drift(drift) => Viewpoint {
                drift,
                drift_scale: Scale::Log,
                subject: if drift == Invariant::Actions {
                    Subject::Actions
                } else {
                    Subject::Wave
                },
                ..usual
            },
        };
        self.replace_scene(Scene {
            settings,
            view,
            ..Scene::default()
        });
    }

    /// Begins or ends drawing the initial data, in the Lab at t = 0.
    pub(crate) fn set_drawing(&mut self, is_drawing: bool) {
        self.pencil = is_drawing
            .then(|| Pencil::new(self.settings(), 0))
            .flatten();
        (self.scene.view.tab, self.compact.shows_settings) = (Tab::Lab, false);
        // The first stroke would clear the notices anyway, and the canvas would then move under the pointer.
        self.notices.remove_outdated();
        self.lab.transport(Transport::Restart);
    }

    /// Applies an action of the pencil, and makes the result the initial data.
    pub(crate) fn draw_data(&mut self, drawing: PencilAction) {
        let Ok(grid) = self.settings().grid() else {
            return;
        };
        if let Some(data) = self
            .pencil
            .as_mut()
            .and_then(|pencil| pencil.apply(drawing, grid))
        {
            self.replace_data(data);
        }
    }

    /// Takes hold of the wave, moves the bump, or lets go and starts the run from there.
    pub(crate) fn pluck(&mut self, phase: PluckAction) {
        if let PluckAction::Grab(pull) = &phase {
            self.lab.pluck = None;
            let shown =
                self.lab
                    .wave_frame()
                    .zip(self.lab.figure(&self.scene.view, Plot::Wave, None));
            self.lab.pluck = shown.and_then(|(frame, (figure, _))| Pluck::new(frame, figure, pull));
        }
        if let PluckAction::Grab(pull) | PluckAction::Move(pull) = phase {
            if let Some(pluck) = &mut self.lab.pluck {
                pluck.pull(&pull);
            }
            return;
        }
        let was_plucked =
            matches!(&self.settings().data, Data::Sampled(samples) if samples.name == pluck::NAME);
        match self.lab.pluck.take().map(Pluck::release) {
            None => {}
            Some(Err(cause)) => self.notices.warn(cause),
            Some(Ok(samples)) => {
                self.replace_data(Data::Sampled(Arc::new(samples)));
                self.lab.transport(Transport::Restart);
                self.lab.transport(Transport::Play);
                if !was_plucked && self.notices.is_empty() {
                    self.notices.offer(
                        "The plucked wave is now the initial data.",
                        "Undo",
                        Action::Undo,
                    );
                }
            }
        }
    }

    /// Starts to sample the state at the playhead of the method with this `index`, which then becomes the initial data.
    pub(crate) fn start_from_here(&mut self, index: usize) {
        let Some(frame) = self.lab.wave_frame() else {
            return;
        };
        let Some((run, Some(at))) = frame.methods.get(index).map(|run| (run, &run.snapshot)) else {
            return;
        };
        let time = notation::time(
            frame.timeline.true_time(frame.timeline.time_of(frame.step)),
            frame.settings.h,
        );
        let name = format!("{} at t = {time}", run.method.name());
        self.open_and_save
            .sample(name, Arc::clone(at), &self.context);
    }

    /// Replaces the initial data and removes any time reversal, or warns if the data are refused.
    pub(crate) fn replace_data(&mut self, data: Data) {
        let settings = Settings {
            data,
            turn: None,
            ..self.settings().clone()
        };
        if let Err(error) = self.try_set_settings(settings) {
            self.notices.warn(error.cause);
        }
    }
}
