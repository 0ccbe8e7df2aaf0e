//! Explanations that are written once and shown as Markdown or as plain text.

use std::fmt::Display;

use anstyle::{AnsiColor, Style};

use super::wrap::wrap;

/// Users' text enters only through [`super::quote`], so it cannot become markup.
#[derive(Clone, Debug, Default)]
pub struct Prose {
    blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
enum Block {
    Title { strong: String, rest: String },
    Paragraph(String),
    Code { language: &'static str, text: String },
    Table(Vec<Vec<String>>),
    Divider,
}

impl Prose {
    pub fn titled(strong: impl Display, rest: impl Display) -> Self {
        Self::default().with(Block::Title { strong: strong.to_string(), rest: rest.to_string() })
    }

    pub fn of(paragraph: impl Display) -> Self {
        Self::default().paragraph(paragraph)
    }

    pub fn paragraph(self, text: impl Display) -> Self {
        let text = text.to_string();
        if text.is_empty() { self } else { self.with(Block::Paragraph(text)) }
    }

    pub fn code(self, language: &'static str, text: &str) -> Self {
        self.with(Block::Code { language, text: text.to_owned() })
    }

    pub fn table(self, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let header = header.iter().map(ToString::to_string).collect();
        self.with(Block::Table(std::iter::once(header).chain(rows).collect()))
    }

    /// Continues with `other`.
    pub fn then(mut self, other: Self) -> Self {
        self.blocks.extend(other.blocks);
        self
    }

    /// Continues with `other` below a dividing line.
    pub fn then_apart(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            self.then(other)
        } else {
            self.with(Block::Divider).then(other)
        }
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn markdown(&self) -> String {
        self.render(|block| match block {
            Block::Title { strong, rest } => title(&format!("**{strong}**"), rest),
            Block::Paragraph(text) => text.clone(),
            Block::Code { language, text } => format!("```{language}\n{text}\n```"),
            Block::Table(rows) => markdown_table(rows),
            Block::Divider => "---".to_owned(),
        })
    }

    pub fn plain(&self) -> String {
        self.render(Block::plain)
    }

    /// Plain text whose paragraphs fit `width` columns.
    pub fn for_terminal(&self, width: usize, has_colour: bool) -> String {
        let pick = |style: Style| if has_colour { style } else { Style::new() };
        let (bold, code) = (pick(Style::new().bold()), pick(AnsiColor::Cyan.on_default()));
        self.render(|block| match block {
            Block::Title { strong, rest } => title(&format!("{bold}{strong}{bold:#}"), rest),
            Block::Paragraph(text) => wrap(text, width).join("\n"),
            Block::Code { .. } => format!("{code}{}{code:#}", block.plain()),
            _ => block.plain(),
        })
    }

    fn with(mut self, block: Block) -> Self {
        self.blocks.push(block);
        self
    }

    fn render(&self, show: impl Fn(&Block) -> String) -> String {
        self.blocks.iter().map(show).collect::<Vec<_>>().join("\n\n")
    }
}

impl Block {
    fn plain(&self) -> String {
        match self {
            Self::Title { strong, rest } => title(strong, rest),
            Self::Paragraph(text) => text.clone(),
            Self::Code { text, .. } => join_lines(text.lines().map(|line| format!("    {line}"))),
            Self::Table(rows) => plain_table(rows),
            Self::Divider => "----".to_owned(),
        }
    }
}

fn title(strong: &str, rest: &str) -> String {
    if rest.is_empty() { strong.to_owned() } else { format!("{strong} · {rest}") }
}

fn markdown_table(rows: &[Vec<String>]) -> String {
    let line = |cells: &Vec<String>| {
        let cells: Vec<String> = cells.iter().map(|cell| cell.replace('|', "\\|")).collect();
        format!("| {} |", cells.join(" | "))
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    lines.insert(1, line(&vec!["---".to_owned(); rows[0].len()]));
    lines.join("\n")
}

fn plain_table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    join_lines(rows.iter().map(|row| {
        let cells: String = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        cells.trim_end().to_owned()
    }))
}

fn join_lines(lines: impl Iterator<Item = String>) -> String {
    lines.collect::<Vec<_>>().join("\n")
}
