//! Which files may hold a long word, such as a hash, so that a run of many fixes need not read all files for each.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

/// Of each text, the eight bytes at every multiple of this are noted. A word of 23 bytes has one such sample in it.
const STRIDE: usize = 16;
type Sample = [u8; 8];

/// It never forgets, so a file's earlier text can only make it a candidate in vain.
#[derive(Default)]
pub(super) struct Mentions {
    /// In order.
    files: Vec<Arc<Path>>,
    /// With the position of the file.
    samples: BTreeSet<(Sample, u32)>,
    /// These may hold anything.
    unreadable: Vec<Arc<Path>>,
}

impl Mentions {
    pub fn of(mut files: Vec<Arc<Path>>, read: impl Fn(&Path) -> Option<String>) -> Self {
        files.sort();
        let mut mentions = Self { files: files.clone(), ..Self::default() };
        for file in files {
            match read(&file) {
                Some(text) => mentions.update(&file, &text),
                None => mentions.unreadable.push(file),
            }
        }
        mentions
    }

    /// Takes a new text of one of its files.
    pub fn update(&mut self, path: &Path, text: &str) {
        let Ok(file) = self.files.binary_search_by(|file| (**file).cmp(path)) else { return };
        let samples = text.as_bytes().chunks(STRIDE).filter_map(<[u8]>::first_chunk::<8>);
        self.samples.extend(samples.filter(|sample| is_word(*sample)).map(|sample| (*sample, file as u32)));
    }

    /// All files that hold one of the words, and a few more. `None` if one is no word, or too short to look up.
    pub fn candidates(&self, words: &[String]) -> Option<Vec<Arc<Path>>> {
        let mut found = self.unreadable.clone();
        for word in words {
            let start = word.as_bytes().get(..STRIDE + size_of::<Sample>() - 1).filter(|it| is_word(it))?;
            for sample in start.array_windows() {
                let holders = self.samples.range((*sample, 0)..=(*sample, u32::MAX));
                found.extend(holders.map(|(_, file)| self.files[*file as usize].clone()));
            }
        }
        Some(found)
    }
}

/// Leaving out what has a space or a quote spares most of a file.
fn is_word(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| byte.is_ascii_graphic() && *byte != b'"')
}

#[cfg(test)]
mod tests {
    use super::*;

    const WORD: &str = "abcdefghijklmnopqrstuvw";

    fn names(mentions: &Mentions, word: &str) -> Option<Vec<String>> {
        let found = mentions.candidates(&[word.to_owned()])?;
        Some(found.iter().map(|path| path.display().to_string()).collect())
    }

    fn of(files: &[(&str, Option<String>)]) -> Mentions {
        let text = |path: &Path| files.iter().find(|(name, _)| path == Path::new(name))?.1.clone();
        Mentions::of(files.iter().map(|(name, _)| Path::new(name).into()).collect(), text)
    }

    #[test]
    fn a_word_is_found_at_every_offset_and_inside_a_longer_one() {
        for (offset, padding) in (0..3 * STRIDE).flat_map(|offset| [(offset, " "), (offset, "/")]) {
            let text = |word: &str| Some(padding.repeat(offset) + word);
            let mentions = of(&[("without", text(&WORD.to_uppercase())), ("with", text(WORD))]);
            assert_eq!(names(&mentions, WORD).unwrap(), ["with"], "after {offset} of {padding:?}");
        }
    }

    #[test]
    fn a_word_is_found_in_a_later_text() {
        let mut mentions = of(&[("a", Some(String::new()))]);
        mentions.update(Path::new("a"), WORD);
        mentions.update(Path::new("stranger"), WORD);
        assert_eq!(names(&mentions, WORD).unwrap(), ["a"]);
    }

    #[test]
    fn what_cannot_be_ruled_out_is_not() {
        let mentions = of(&[("unreadable", None)]);
        assert_eq!(names(&mentions, WORD).unwrap(), ["unreadable"]);
        assert_eq!(names(&mentions, &WORD[1..]), None);
        assert_eq!(names(&mentions, &format!("a {WORD}")), None);
    }
}
