//! Files that belong to other tools, whatever they hold so far.

use std::path::Path;

const NAMES: [&str; 18] = [
    "package",
    "package-lock",
    "npm-shrinkwrap",
    "tsconfig",
    "jsconfig",
    "composer",
    "deno",
    "nodemon",
    "biome",
    "renovate",
    "launch",
    "angular",
    "appsettings",
    "jsr",
    "lerna",
    "nx",
    "turbo",
    "vercel",
];

const FOLDERS: [&str; 6] = [".changeset", ".devcontainer", ".github", ".idea", ".vs", ".vscode"];

/// Goes by well-known names, and by the dot with which tools hide their files.
pub fn is_tool_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let first = name.split('.').next().unwrap_or_default();
    let in_tool_folder =
        path.ancestors().skip(1).take(2).any(|folder| FOLDERS.iter().any(|name| folder.ends_with(name)));
    // `package.response.json` is someone's payload, but `tsconfig.build.json` is not.
    let is_well_known =
        NAMES.contains(&first) && (name.matches('.').count() == 1 || first.ends_with("config"));
    first.is_empty() || in_tool_folder || is_well_known
}
