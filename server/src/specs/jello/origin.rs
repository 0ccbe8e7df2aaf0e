//! The layout that entities were written for, once its declaration is edited. The old key is its hash,
//! so a candidate is proved or refuted, and never guessed.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use dashmap::DashMap;
use rustc_hash::FxHashMap;

use super::fingerprint::{Fingerprint, LAYOUT};
use super::layout::Layout;
use super::layouts::BUILT_IN;
use super::{declarations, search};
use crate::rules::Context;
use crate::{syntax, vfs};

/// A search takes milliseconds, so only this many in a file are run just to word a message.
const MOST_FOR_MESSAGES: usize = 32;
const MOST_REMEMBERED: usize = 1024;

/// By the old and the new fingerprint, since each file with an entity asks the same.
static SEARCHED: LazyLock<DashMap<[Fingerprint; 2], Option<Arc<Layout>>>> = LazyLock::new(DashMap::new);

pub fn find(context: &Context<'_>, key: Fingerprint, today: &Layout) -> Option<Arc<Layout>> {
    let earlier = context.index.former_definition(LAYOUT.key(&key.base64()));
    earlier
        .and_then(|found| Layout::from_symbol(found.symbol()).map(Arc::new))
        .or_else(|| BUILT_IN.iter().find(|(built_in, _)| *built_in == key).map(|(_, layout)| layout.clone()))
        .or_else(|| context.once(|| Saved::of(context))?.0.get(&key).cloned())
        .or_else(|| searched(key, today))
}

/// What [`find`] gives, or `None` once this file has asked about too many layouts.
pub fn for_message(context: &Context<'_>, key: Fingerprint, today: &Layout) -> Option<Option<Arc<Layout>>> {
    #[derive(Default)]
    struct Asked(RefCell<FxHashMap<Fingerprint, Option<Arc<Layout>>>>);
    let mut asked = context.once(Asked::default)?.0.borrow_mut();
    if asked.len() >= MOST_FOR_MESSAGES && !asked.contains_key(&key) {
        return None;
    }
    Some(asked.entry(key).or_insert_with(|| find(context, key, today)).clone())
}

fn searched(key: Fingerprint, today: &Layout) -> Option<Arc<Layout>> {
    let keys = [key, today.fingerprint()?];
    if let Some(known) = SEARCHED.get(&keys) {
        return known.clone();
    }
    if SEARCHED.len() >= MOST_REMEMBERED {
        SEARCHED.clear();
    }
    let found = search::earlier_layout(today, key).map(Arc::new);
    SEARCHED.insert(keys, found.clone());
    found
}

/// The layouts in this document's file on disk, by their true fingerprints.
struct Saved(FxHashMap<Fingerprint, Arc<Layout>>);

impl Saved {
    fn of(context: &Context<'_>) -> Self {
        let content = context.path().and_then(|path| vfs::read(path).ok());
        let Some(text) =
            content.map(|content| content.decoded.text).filter(|text| text != context.tree.text())
        else {
            return Self(FxHashMap::default());
        };
        let tree = syntax::read_str(&text, context.tree.format());
        let layouts = declarations::all(&tree).filter_map(Layout::read);
        Self(layouts.filter_map(|layout| Some((layout.fingerprint()?, Arc::new(layout)))).collect())
    }
}
