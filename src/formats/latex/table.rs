//! Lays out a `tabular`: columns of labels, and beside them a group of columns for each method.

use std::fmt::{self, Display};

use itertools::Itertools;

/// More groups than this are too wide for an article's page, so the rest go into further blocks of rows.
const MAX_GROUPS: usize = 3;

/// A table whose texts are all LaTeX already, except for the remarks.
pub struct Table {
    /// Plain text for the comments above the table, from which a caption can be written.
    pub remarks: Vec<String>,
    pub label_headings: Vec<String>,
    /// The labels of each row.
    pub labels: Vec<Vec<String>>,
    /// The labels of the last rows, which hold each group's [`Group::feet`].
    pub foot_labels: Vec<String>,
    /// The groups, which all have as many columns.
    pub groups: Vec<Group>,
}

pub struct Group {
    /// The heading over all its columns. It may be empty.
    pub title: String,
    pub headings: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
    /// The entries in the last rows, under the last column.
    pub feet: Vec<String>,
}

impl Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for remark in &self.remarks {
            // A line break in a file's name would end the comment.
            writeln!(out, "% {}", remark.replace(char::is_control, " "))?;
        }
        let per_block = (self.groups.len()).div_ceil(self.groups.len().div_ceil(MAX_GROUPS));
        let labels = "l".repeat(self.label_headings.len());
        let values = "c".repeat(per_block * self.groups[0].headings.len());
        writeln!(out, r"\begin{{tabular}}{{{labels}{values}}}")?;
        for block in self.groups.chunks(per_block) {
            self.write_block(out, block)?;
        }
        writeln!(out, r"\hline")?;
        writeln!(out, r"\end{{tabular}}")
    }
}

impl Table {
    fn write_block(&self, out: &mut fmt::Formatter, groups: &[Group]) -> fmt::Result {
        let blanks = |count| vec![String::new(); count];
        let (lead, width) = (self.label_headings.len(), groups[0].headings.len());
        let row = |labels: &[String], cells: &dyn Fn(&Group) -> Vec<String>| {
            let mut all = labels.iter().cloned().chain(groups.iter().flat_map(cells));
            format!(r"{} \\", all.join(" & "))
        };
        let title =
            |group: &Group| vec![format!(r"\multicolumn{{{width}}}{{c}}{{{}}}", group.title)];
        let headings = |group: &Group| group.headings.iter().map(ToString::to_string).collect();

        writeln!(out, r"\hline")?;
        if !groups[0].title.is_empty() {
            writeln!(out, "{}", row(&blanks(lead), &title))?;
        }
        writeln!(out, "{}", row(&self.label_headings, &headings))?;
        // The exponents of the first row would touch the rule.
        writeln!(out, r"\hline\noalign{{\vskip 2pt}}")?;
        for (index, labels) in self.labels.iter().enumerate() {
            writeln!(out, "{}", row(labels, &|group| group.rows[index].clone()))?;
        }
        if !self.foot_labels.is_empty() {
            writeln!(out, r"\hline")?;
        }
        for (index, label) in self.foot_labels.iter().enumerate() {
            // A label runs on into the empty cells after it, so that it does not widen the table.
            let label = format!(r"\multicolumn{{{}}}{{l}}{{{label}}}", lead + width - 1);
            let feet = groups.iter().map(|group| &group.feet[index]);
            let between = " &".repeat(width) + " ";
            writeln!(out, r"{label} & {} \\", feet.format(&between))?;
        }
        Ok(())
    }
}
