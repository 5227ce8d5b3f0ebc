//! Where everything stands in the window.

use egui::{CentralPanel, Margin, Panel, Ui};

use super::App;
use crate::figures::viewpoint::Tab;
use crate::files::scene::Scene;
use crate::ui::action::{Action, Dialog};
use crate::ui::field::Form;
use crate::ui::lab_view::LabView;
use crate::ui::menu::Menus;
use crate::ui::scan_view::ScanView;
use crate::ui::{accuracy_view, controls, help, methods, predictions, readout, transport};

impl App {
    pub(super) fn draw(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let Scene { settings, view } = &self.scene;
        let (tab, form) = (
            view.tab,
            &mut Form {
                settings,
                entries: &self.entries,
                actions,
            },
        );
        let mut scan_view = ScanView {
            scan: &mut self.scan,
            view,
        };
        let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(12, 8));
        let paper = frame
            .fill(ui.visuals().extreme_bg_color)
            .inner_margin(Margin {
                left: 12,
                right: 8,
                top: 4,
                bottom: 2,
            });
        let toolbar = Panel::top(["lab", "scan", "study"][tab as usize])
            .frame(frame.inner_margin(Margin::symmetric(12, 4)));
        let footer = Panel::bottom(["readout", "sentence", "orders"][tab as usize])
            .resizable(false)
            .frame(frame);
        let side = Panel::left("controls")
            .resizable(false)
            .exact_size(controls::WIDTH)
            .frame(frame);

        let preferences = &self.keeper.preferences;
        Panel::top("menu").show(ui, |ui| {
            Menus {
                view,
                preferences,
                actions: form.actions,
            }
            .show(ui);
        });
        side.show(ui, |ui| {
            controls::show(ui, form, tab, &self.guide, &self.lab);
        });
        toolbar.show(ui, |ui| match tab {
            Tab::Lab => LabView(view).toolbar(ui, form.actions),
            Tab::Resonances => scan_view.toolbar(ui, form),
            Tab::Accuracy => accuracy_view::toolbar(ui, form),
        });
        self.notices.show(ui, form.actions);
        footer.show(ui, |ui| {
            if tab == Tab::Accuracy {
                return accuracy_view::orders(ui, &self.accuracy, settings, form.actions);
            }
            transport::show(ui, &self.lab, form.actions);
            if tab == Tab::Lab || self.lab.failure().is_some() {
                readout::show(ui, &self.lab, view.drift);
            }
            readout::sentence(ui, &self.lab);
        });
        CentralPanel::default_margins()
            .frame(paper)
            .show(ui, |ui| match tab {
                Tab::Lab => LabView(view).show(
                    ui,
                    &self.lab,
                    self.pencil.as_ref(),
                    &mut self.plots,
                    form.actions,
                ),
                Tab::Resonances => scan_view.show(ui, &self.lab, &mut self.plots, form.actions),
                Tab::Accuracy => accuracy_view::show(ui, &mut self.accuracy, &mut self.plots),
            });

        match &self.dialog {
            Some(Dialog::Help) => help::show(ui, form.actions),
            Some(Dialog::Methods(method)) => methods::dialog(ui, form, method),
            Some(Dialog::Export) => self
                .exporter
                .dialog(ui, self.plots.in_sight(), form.actions),
            Some(Dialog::File(errand)) => self.desk.dialog(ui, *errand, form.actions),
            Some(Dialog::Predictions(waves)) => {
                predictions::show(ui, self.scan.report(), *waves, form.actions);
            }
            None => {}
        }
    }
}
