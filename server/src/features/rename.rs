//! Renames a symbol, a property, or a name that its spec knows, in every file that has it.

use std::collections::BTreeSet;

use super::Document;
use super::navigation::{files_with, name_at, symbol_at};
use crate::rules::{Context, WorkspaceEdit};
use crate::symbols::Key;
use crate::syntax::Span;
use crate::syntax::edit::{self, Edit};
use crate::text::quote::code;

/// The text that a rename at `offset` would replace.
pub fn prepare(document: Document<'_>, offset: usize) -> Option<(Span, String)> {
    if let Some(symbol) = symbol_at(document, offset) {
        return Some((symbol.span, symbol.key.name.to_owned()));
    }
    document.with_context(|context| match name_at(context, offset) {
        Some(name) => Some((name.span, name.text.to_owned())),
        None => context.contracts.property_at(offset),
    })
}

/// The edits, or why the name cannot be given. `None` where there is no name.
pub fn rename(document: Document<'_>, offset: usize, typed: &str) -> Option<WorkspaceEdit> {
    if typed.is_empty() {
        return prepare(document, offset).map(|_| Err("the new name is empty".to_owned()));
    }
    let renamed = rename_at(document, offset, typed)?;
    Some(renamed.and_then(|files| document.with_context(|context| context.writable(files))))
}

fn rename_at(document: Document<'_>, offset: usize, typed: &str) -> Option<WorkspaceEdit> {
    if let Some(symbol) = symbol_at(document, offset) {
        return Some(within_page(document, rename_key(document, symbol.key, typed)));
    }
    document.with_context(|context| {
        let Some(name) = name_at(context, offset) else { return context.contracts.rename_at(offset, typed) };
        if typed == name.text {
            return Some(Ok(Vec::new()));
        }
        Some(within_page(document, (name.renamer.rename)(context, name.node, typed)))
    })
}

/// What a page shows is no reason to change other files, and its blocks have their own quoting.
fn within_page(document: Document<'_>, renamed: WorkspaceEdit) -> WorkspaceEdit {
    if !document.analysis.is_page() {
        return renamed;
    }
    let files = renamed?;
    if let Some(path) = files.iter().find_map(|file| file.path.as_deref()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        return Err(format!("this would change {} too, so it must start there", code(&name)));
    }
    let edits = document.analysis.tree.write_back(files.into_iter().flat_map(|file| file.edits).collect());
    let edits = edits.ok_or("the name holds an elision or an escape of the shell's, so change it by hand")?;
    Ok(vec![document.own_edits(edits)])
}

fn rename_key(document: Document<'_>, key: Key<'_>, typed: &str) -> WorkspaceEdit {
    let name = (key.kind.parse)(typed)?;
    if name == key.name {
        return Ok(Vec::new());
    }
    if key.kind.is_shared {
        document.with_context(|context| context.assure_all_uses_known(key.name))?;
    }
    let own = document.with_context(|context| match context.definition(Key { name: &name, ..key }) {
        Some(taken) => {
            Err(format!("{} already has the {} {}", context.file_of(&taken), key.kind.noun, code(&name)))
        }
        None => edits_in(context, key, &name),
    })?;
    let mut files = vec![document.own_edits(own)];
    files.extend(document.with_context(|context| match context.definition(key) {
        Some(found) => context.contracts.follow_component(&found, &name),
        None => Ok(Vec::new()),
    })?);
    let paths: BTreeSet<_> = [true, false]
        .into_iter()
        .flat_map(|is_definition| files_with(document, key, is_definition))
        .collect();
    for path in paths {
        files.extend(
            document.with_context(|context| context.edits_in(&path, |other| edits_in(other, key, &name)))?,
        );
    }
    Ok(files)
}

fn edits_in(context: &Context<'_>, key: Key<'_>, name: &str) -> Result<Vec<Edit>, String> {
    let edits = context.symbols.occurrences(key).into_iter().map(|symbol| {
        let node = context.tree.node(symbol.node);
        let text = (key.kind.spell)(name, &context.tree.text()[symbol.span.range()]);
        let stays_number =
            node.as_integer().is_some() && text.parse::<i64>().is_ok_and(|number| number.to_string() == text);
        match symbol.span {
            span if span == node.inner_key_span() && node.is_member() => edit::rename(node, &text),
            span if span == node.inner_span() && !stays_number => edit::set_text(node, &text),
            span => Some(vec![Edit::replace(span, text)]),
        }
    });
    let mut edits = edit::all(edits)
        .ok_or_else(|| format!("an object that has {} already has {} too", code(key.name), code(name)))?;
    // Aliases of one YAML scalar all lead to the same edit.
    edits.sort_by_key(|edit| edit.span);
    edits.dedup_by_key(|edit| edit.span);
    Ok(edits)
}
