//! The built-in methods. A new one is a text in assets/schemes and an entry here.

use super::card::Card;
use super::lr23::Lr23;
use super::prelude::*;
use super::slr::Slr;
use super::slr_c::SlrC;
use super::{lawson4, ti19};

pub struct Entry {
    pub id: &'static str,
    pub name: &'static str,
    pub card: Card,
    pub rule: Rule,
}

/// How a built-in method is defined.
pub enum Rule {
    /// By its text alone.
    Text(&'static str),
    /// By its text, with a step in Rust that is faster or loses less to round-off. The tests compare the two.
    Tuned(&'static str, fn(&Equation, f64) -> Box<dyn Stepper>),
    /// By the formulas of `psi` and `phi` in [`FILTERED`]. The family shares a step in Rust, which is faster than the
    /// text in a sweep.
    Filtered([&'static str; 2]),
}

macro_rules! text {
    ($id:literal) => {
        include_str!(concat!("../../../assets/schemes/", $id, ".txt"))
    };
}

/// The step of the filtered family.
pub const FILTERED: &str = text!("filtered");

/// Other names of methods, each with the id that it stands for.
pub const ALIASES: [[&str; 2]; 7] = [
    ["strang", "deuflhard"],
    ["impulse", "deuflhard"],
    ["mollified-impulse", "garcia-archilla"],
    ["lie-trotter", "lie"],
    ["stormer-verlet", "verlet"],
    ["avf", "ti19"],
    ["lr23-s", "lr23-sym"],
];

/// Every built-in method. The paper's four come first.
pub static ENTRIES: [Entry; 15] = [
    Entry {
        id: "slr",
        name: "SLR",
        card: Card {
            title: "the symmetric low-regularity integrator",
            source: "Wang, Miao and Jiang, arXiv 2312.14062",
            watch: "It keeps second order on rough data, and its energy stays level for small data. It does drift under a force with a time mean, and grows at resonant steps, where hω is close to a multiple of π.",
        },
        // The step in Rust is faster than the text, and loses less to round-off at a small h.
        rule: Rule::Tuned(text!("slr"), |equation, h| Box::new(Slr::new(equation, h))),
    },
    Entry {
        id: "lr23",
        name: "LR23",
        card: Card {
            title: "the low-regularity integrator that is not symmetric",
            source: "Li, Schratz and Zivcovich",
            watch: "It keeps second order on rough data, but its energy drifts steadily at any step size.",
        },
        // The step in Rust is faster than the text in a sweep.
        rule: Rule::Tuned(text!("lr23"), |equation, h| {
            Box::new(Lr23::new(equation, h))
        }),
    },
    Entry {
        id: "ti00",
        name: "TI00",
        card: Card {
            title: "a classical trigonometric integrator",
            source: "Hairer and Lubich; our reading of the paper's citation",
            watch: "It conserves energy well over long times, but loses order on rough data once hω passes 1 for the highest modes.",
        },
        rule: Rule::Filtered(["sinc(xi)", "1"]),
    },
    Entry {
        id: "ti19",
        name: "TI19",
        card: Card {
            title: "the energy-preserving averaged vector field method",
            source: "Wang and Wu; our reading of the paper's citation",
            watch: "For a polynomial f its energy is exact to round-off, yet it loses order on rough data. Each step iterates, which can fail when h is large.",
        },
        // The step in Rust averages f on the grid, which saves transforms.
        rule: Rule::Tuned(text!("ti19"), ti19::stepper),
    },
    Entry {
        id: "slr-c",
        name: "SLR-C",
        card: Card {
            title: "SLR with its velocity corrected for a mean force",
            source: "this project's own; measured, not proved",
            watch: "It has SLR's u, and so its resonances, but not its drift under a mean force. Modes with hω near a non-zero multiple of 2π keep part of that drift.",
        },
        // The step in Rust keeps u exactly equal to SLR's.
        rule: Rule::Tuned(text!("slr-c"), |equation, h| {
            Box::new(SlrC::new(equation, h))
        }),
    },
    Entry {
        id: "deuflhard",
        name: "Deuflhard",
        card: Card {
            title: "Strang splitting, or the impulse method",
            source: "Deuflhard",
            watch: "Its u obeys SLR's recursion, so it has the same resonances. On rough data its error drops abruptly at hω = π for the highest mode, so one fitted slope hides its loss of order.",
        },
        rule: Rule::Filtered(["1", "1"]),
    },
    Entry {
        id: "gautschi",
        name: "Gautschi",
        card: Card {
            title: "the trigonometric method that is exact for a constant force",
            source: "Gautschi",
            watch: "ψ₁ has poles where hω is an odd multiple of π. Near one, the velocity is wrong and the mode can grow fast.",
        },
        rule: Rule::Filtered(["tan(xi/2)/(xi/2)", "1"]),
    },
    Entry {
        id: "garcia-archilla",
        name: "García-Archilla",
        card: Card {
            title: "the mollified impulse method",
            source: "García-Archilla, Sanz-Serna and Skeel",
            watch: "Both filters vanish where hω is a multiple of π, which tames those resonances at some cost in accuracy.",
        },
        rule: Rule::Filtered(["sinc(xi)", "sinc(xi)"]),
    },
    Entry {
        id: "hochbruck-lubich",
        name: "Hochbruck–Lubich",
        card: Card {
            title: "Gautschi's method with a filtered force",
            source: "Hochbruck and Lubich",
            watch: "φ tames u near the poles of ψ₁, but the velocity, and so the energy, still feels them.",
        },
        rule: Rule::Filtered(["tan(xi/2)/(xi/2)", "sinc(xi)*(1 + sin(xi/2)^2/3)"]),
    },
    Entry {
        id: "grimm-hochbruck",
        name: "Grimm–Hochbruck",
        card: Card {
            title: "the most strongly filtered of the family",
            source: "Grimm and Hochbruck",
            watch: "It is robust where hω is a multiple of π, but modes with a large hω hardly feel the force.",
        },
        rule: Rule::Filtered(["sinc(xi)^2", "sinc(xi)"]),
    },
    Entry {
        id: "erkn",
        name: "ERKN",
        card: Card {
            title: "Strang splitting with the kick in the middle",
            source: "the one-stage extended Runge–Kutta–Nyström method",
            watch: "It is Deuflhard's method seen at the half steps. On rough data its error drops abruptly at hω = π for the highest mode, so one fitted slope hides its loss of order.",
        },
        rule: Rule::Text(text!("erkn")),
    },
    Entry {
        id: "lie",
        name: "Lie",
        card: Card {
            title: "a kick and then the free flow",
            source: "Lie splitting",
            watch: "It has only first order, so its energy swings widely; but being symplectic, it does not drift.",
        },
        rule: Rule::Text(text!("lie")),
    },
    Entry {
        id: "verlet",
        name: "Verlet",
        card: Card {
            title: "the leapfrog method",
            source: "Störmer and Verlet",
            watch: "It diverges unless hω < 2 for the highest mode. With N = 128 on the default domain, that needs h < 1/32.",
        },
        rule: Rule::Text(text!("verlet")),
    },
    Entry {
        id: "lawson4",
        name: "Lawson 4",
        card: Card {
            title: "classical Runge–Kutta 4 in the frame of the free flow",
            source: "Lawson",
            watch: "With hω ≤ ½ for the highest mode, it is the reference of the accuracy study. On rough data, longer steps cost it its order, and its energy drifts.",
        },
        // This is the reference on large grids, and at 512² the text needs 60 % more memory.
        rule: Rule::Tuned(text!("lawson4"), lawson4::stepper),
    },
    Entry {
        id: "lr23-sym",
        name: "LR23-S",
        card: Card {
            title: "half a step of LR23, and half a step of its adjoint",
            source: "the textbook way to make a method symmetric; its properties are measured, not proved",
            watch: "It has kept the energy at steps and under forces where SLR does not. But a step costs many of SLR's, and at equal cost SLR with a shorter step usually does better.",
        },
        rule: Rule::Text(text!("lr23-sym")),
    },
];
