//! Times the export of figures and films.

use std::ops::ControlFlow;

use kgscope::internals::{Document, ExportRequest, Film, Format, ResultCache};

use crate::measure::{milliseconds, report};

/// Returns the request to export the scene whose TOML is `text`.
fn request(text: &str, format: Format) -> ExportRequest {
    let scene = Document::parse(text, None).unwrap().scene;
    ExportRequest::new(scene.clone(), scene.figure.unwrap(), format)
}

/// Times writing a figure from cached results, and recording a film from its scene.
pub fn figures_and_films() {
    let (folder, mut watch) = (tempfile::tempdir().unwrap(), |_| ControlFlow::Continue(()));
    for format in [Format::Svg, Format::Pdf, Format::Png] {
        let (figure, mut cache) = (
            request("figure.plot = 'energy'", format),
            ResultCache::default(),
        );
        let results = cache.results(&figure, &mut watch).unwrap();
        let write = || {
            let rendered = figure.sheet(results).unwrap().render(format).unwrap();
            std::fs::write(folder.path().join("figure"), rendered.bytes).unwrap();
        };
        let times = (0..9).map(|_| milliseconds(write)).collect();
        report(
            &format!("the default drift as {format:?}, ms"),
            times,
            Some(300.0),
        );
    }
    let film = "figure = { width = '1280px', height = '720px', duration = 8 }";
    for (what, scene, format) in [
        (
            "the race side by side",
            "view.side_by_side = true",
            Format::Gif,
        ),
        ("the same", "view.side_by_side = true", Format::Png),
        (
            "the view in 2D",
            "dim = 2\nn = 64\nt_end = 100",
            Format::Gif,
        ),
    ] {
        let film = Film::new(request(&format!("{scene}\n{film}"), format)).unwrap();
        let path = folder
            .path()
            .join("film")
            .with_extension(format.extension());
        let times = (0..3).map(|_| milliseconds(|| drop(film.record(&path, &mut watch).unwrap())));
        let what = format!("100 frames of {what} as {format:?}, ms");
        report(&what, times.collect(), Some(10_000.0));
    }
}
