//! The editor offers these examples of schemes.

macro_rules! files {
    ($($id:literal)*) => {
        [$([$id, include_str!(concat!("../../../assets/schemes/examples/", $id, ".txt"))]),*]
    };
}

/// The id and the text of each example.
pub const EXAMPLE_SCHEMES: [[&str; 2]; 7] =
    files!("my-strang" "my-slr" "my-lr23" "my-lr23-sym" "imex" "triple-jump" "leapfrog");
