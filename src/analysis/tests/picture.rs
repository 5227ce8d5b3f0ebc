//! A sweep's picture: its order of work, its zoom and its tongues.

use std::ops::ControlFlow;
use std::time::Duration;

use crate::analysis::resonance::About;
use crate::analysis::sweep::{Layer, PictureRequest, PictureSweep, ZoomedLayer};
use crate::testing::settings_from_flags;
use crate::{Measure, Method};

fn request(flags: &str) -> PictureRequest {
    let mut settings = settings_from_flags(flags);
    settings.scan_t_end = 100.0;
    PictureRequest {
        sweep: settings.sweep_request().unwrap(),
        zoom: None,
        tongues: None,
    }
}

fn finish(sweep: &mut PictureSweep) {
    while !sweep.picture.is_complete {
        sweep.work(Duration::from_millis(5));
    }
}

#[test]
fn every_run_comes_once_and_the_coarse_ones_first() {
    let request = request("--vary h=0.1:0.3:13,amplitude=0.1:1:6 --seeds 2");
    let layer = Layer::new(
        &request.sweep,
        [0, 1].map(|axis| request.sweep.axes[axis].1.sorted()),
    );
    let (strides, mut runs): (Vec<usize>, Vec<usize>) = layer.coarse_to_fine().unzip();
    assert!(strides.is_sorted_by(|a, b| a >= b));
    // Both methods with both seeds, at every fourth value along each axis.
    assert_eq!(
        strides.iter().filter(|&&stride| stride >= 4).count(),
        4 * 4 * 2
    );
    runs.sort_unstable();
    assert_eq!(runs, (0..4 * 13 * 6).collect::<Vec<_>>());
}

#[test]
fn a_picture_holds_the_rows_of_the_table_and_a_zoom_adds_finer_ones() {
    let mut request = request("--n 16 --f cubic --vary h=0.2:0.8:9,amplitude=2,0.5,1 --seeds 2");
    let mut sweep = PictureSweep::new(&request).unwrap();
    finish(&mut sweep);
    let (table, whole) = (
        request.sweep.compute().unwrap(),
        sweep.picture.whole.clone(),
    );
    assert!(table.rows().iter().any(|row| row.stop().is_some()));
    for rows in table.rows().chunks(2) {
        let place = [0, 1].map(|axis| whole.nearest(axis, rows[0].values()[axis], |value| value));
        let seeds = whole.seeds_at(rows[0].cell.method, place).unwrap();
        let (seed_offset, worst) = (seeds.worst.seed_offset, seeds.worst.reading);
        let size = |seed_offset: usize| {
            rows[seed_offset]
                .get(Measure::MaxEnergyError)
                .unwrap_or(f64::INFINITY)
        };
        assert_eq!(
            worst,
            rows[seed_offset as usize]
                .outcome
                .reading(Measure::MaxEnergyError)
        );
        assert!(size(seed_offset as usize) >= size(1 - seed_offset as usize));
    }

    request.zoom = Some([0.3..=0.4, 0.5..=2.0]);
    assert!(sweep.adopt(&request));
    let ZoomedLayer {
        layer: zoomed,
        refinement: finer,
    } = sweep.picture.zoomed.as_ref().unwrap();
    assert_eq!(*finer, 4);
    assert_eq!(zoomed.size(), [7, 3]);
    // h = 0.35 is known already.
    assert_eq!(zoomed.readings(0).count(), 3 * 2);
    finish(&mut sweep);
    assert_eq!(sweep.picture.zoomed.unwrap().layer.missing().count(), 0);
    assert!(sweep.picture.progress.share > 0.999);
}

#[test]
fn each_row_has_the_tongues_that_are_predicted_for_its_own_problem() {
    let flags = "--n 16 --f cubic --shift 0.2 --method slr";
    let request = PictureRequest {
        tongues: Some(About::Wave),
        ..request(&format!("{flags} --vary amplitude=0.5,1,h=0.4:0.7:2"))
    };
    let picture = request
        .compute_with(&mut |_| ControlFlow::Continue(()))
        .unwrap();
    assert_eq!(picture.tongues.len(), 2);
    for row in &picture.tongues {
        let settings = settings_from_flags(&format!(
            "{flags} --amplitude {} --h-max 0.7 --h-min 0.4",
            row.value
        ));
        let predicted = settings.resonance_request().unwrap().compute().unwrap();
        assert!(row.tongues[0].len() > 2);
        assert_eq!(row.tongues[0], predicted.tongues(&Method::SLR).unwrap());
    }
}
