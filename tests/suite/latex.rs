//! The LaTeX tables of `converge`, `sweep` and `properties`, against their CSV.

use crate::shell::{Shell, numbers};

/// Returns the cells of each row of a `tabular`.
fn rows(table: &str) -> Vec<Vec<String>> {
    let cells = |row: &str| row.split('&').map(|cell| cell.trim().into()).collect();
    (table.lines())
        .filter_map(|line| line.strip_suffix(r"\\"))
        .map(cells)
        .collect()
}

/// Reads a cell such as `$1.24{\times}10^{-3}$`.
fn value(cell: &str) -> f64 {
    let text = cell.replace(r"{\times}10^{", "e").replace(['$', '}'], "");
    text.parse()
        .unwrap_or_else(|_| panic!("{cell} is no number"))
}

#[track_caller]
fn assert_has_three_digits_of(cell: &str, exact: f64) {
    assert!(
        (value(cell) / exact - 1.0).abs() < 5.1e-3,
        "{cell} for {exact}"
    );
}

#[test]
fn a_study_has_each_methods_errors_and_orders_in_blocks_that_fit_a_page() {
    let shell = Shell::new();
    let study =
        "converge --method slr,lr23,ti00,verlet --theta 10 --n 64 --t-end 8 --h-list 1/4,1/32,1/64";
    let errors = numbers(&shell.ok(&study.replace(",verlet", "")), "error");
    shell.ok(&format!("{study} --out errors.tex"));
    let rows = rows(&shell.read("errors.tex"));
    assert_eq!(rows.len(), 14);
    assert_eq!(
        rows[0],
        ["", r"\multicolumn{2}{c}{SLR}", r"\multicolumn{2}{c}{LR23}"]
    );
    assert_eq!(rows[1], ["$h$", "error", "order", "error", "order"]);
    assert_eq!(
        [&rows[2][0], &rows[2][2], &rows[6][0]],
        ["$1/4$", "--", r"\multicolumn{2}{l}{fit, $h<0.098$}"]
    );
    for (method, (top, column)) in [(2, 1), (2, 3), (9, 1)].into_iter().enumerate() {
        let errors = &errors[3 * method..];
        for (index, row) in rows[top..top + 3].iter().enumerate() {
            assert_has_three_digits_of(&row[column], errors[index]);
        }
        assert_has_three_digits_of(&rows[top + 2][column + 1], (errors[1] / errors[2]).log2());
    }
    // Verlet's method is unstable at the longest step, which then gives no order.
    assert!(rows[9][3].starts_with('('), "{:?}", rows[9]);
    assert_eq!(rows[10][4], "--");
}

#[test]
fn a_sweep_has_the_geometric_mean_of_its_seeds_and_says_why_a_value_is_missing() {
    let shell = Shell::new();
    let sweep = "sweep --n 16 --t-end 20 --vary h=0.025,0.05 --seeds 2";
    let drifts = numbers(&shell.ok(sweep), "max_energy_error");
    shell.ok(&format!("{sweep} --out sweep.TEX"));
    let table = rows(&shell.read("sweep.TEX"));
    for (pair, (row, column)) in drifts.chunks(2).zip([(2, 1), (3, 1), (2, 2), (3, 2)]) {
        assert_has_three_digits_of(&table[row][column], (pair[0] * pair[1]).sqrt());
    }
    let slope = (drifts[2] * drifts[3] / (drifts[0] * drifts[1])).log2() / 2.0;
    assert_eq!(table[4][0], r"\multicolumn{1}{l}{slope}");
    assert_has_three_digits_of(&table[4][1], slope);

    shell.ok("sweep --method slr --f cubic --n 16 --vary amplitude=0.1,900 --vary theta=1,2 --out two.tex");
    let table = rows(&shell.read("two.tex"));
    assert_eq!(table[1], ["amplitude", r"$\theta$", "energy error"]);
    assert_eq!(table[3][..2], ["$0.1$", "$2$"]);
    assert_eq!(table[5], ["$900$", "$2$", "diverged"]);

    shell.ok("sweep --method slr --n 8 --vary amplitude=0 --out zero.tex");
    assert_eq!(rows(&shell.read("zero.tex"))[2], ["$0$", "$0$"]);

    (shell.run("sweep --vary h=0.1:0.2:201 --out long.tex")).assert_refused("at most 200 rows");
    for command in ["run", "scan", "figure"] {
        (shell.run(&format!("{command} --out table.tex"))).assert_refused("is a table in LaTeX");
    }
}

#[test]
fn a_users_text_stays_text() {
    let shell = Shell::new();
    shell.write("θ_1--b.txt", &shell.ok("scheme deuflhard"));
    shell.ok("properties --scheme θ_1--b.txt --method θ_1--b,slr --out properties.tex");
    let table = rows(&shell.read("properties.tex"));
    assert_eq!(table[1], [r"$\theta$\_1-{}-b", "2", "yes", "yes", "1"]);
    assert_eq!(table[2], ["SLR", "2", "yes", "--", "1"]);

    let scene = "n = 4\n[values]\ndim = 1\nname = \"a\\n\\\\input{secret}\"\nu = [0, 0.1, 0, -0.1]";
    shell.write("named.toml", scene);
    shell.ok("converge named.toml --out named.tex");
    let table = shell.read("named.tex");
    let named: Vec<&str> = table
        .lines()
        .filter(|line| line.contains("secret"))
        .collect();
    assert!(named.len() == 1 && named[0].starts_with('%'), "{table}");
}
