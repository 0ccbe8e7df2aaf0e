- id: speclens
  name: speclens
  description: Checks JSON and YAML, also inside Markdown, against the specification that they follow.
  language: rust
  entry: speclens check --format concise --no-notes --as-found
  files: (?i)\.(json|jsonc|jsonld|jsonl|ndjson|ya?ml|md|markdown)$
  require_serial: true

- id: speclens-system
  name: speclens
  description: The same check by the speclens on PATH, so it needs no Rust.
  language: system
  entry: speclens check --format concise --no-notes --as-found
  files: (?i)\.(json|jsonc|jsonld|jsonl|ndjson|ya?ml|md|markdown)$
  require_serial: true
