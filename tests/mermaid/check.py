"""check.py SPECLENS MERMAID_JS PAGE: see `run`. PAGE stays, to be looked at."""

import html
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

TESTS = Path(__file__).resolve().parent.parent
SCRIPT = """
mermaid.initialize({ startOnLoad: false, securityLevel: "strict" });
(async () => {
  const results = [];
  for (const [at, text] of graphs.entries()) {
    try {
      await mermaid.parse(text);
      const figure = document.body.appendChild(document.createElement("figure"));
      figure.innerHTML = (await mermaid.render(`graph${at}`, text)).svg;
      const texts = (selector) => [...figure.querySelectorAll(selector)].map((label) => label.textContent);
      results.push({
        labels: texts(".nodeLabel, span.edgeLabel").filter(Boolean),
        markup: texts("foreignObject :not(div, span, p)").length,
        edges: figure.querySelectorAll("path.flowchart-link").length,
      });
    } catch (error) {
      results.push({ error: String(error) });
    }
  }
  document.querySelector("output").textContent = JSON.stringify(results);
})();
"""


def fixtures(speclens: str) -> list[Path]:
    """The UJG files that have a state."""
    command = [speclens, "check", "--format", "json", "fixtures", "tour"]
    report = json.loads(subprocess.run(command, cwd=TESTS, capture_output=True, check=False).stdout)
    paths = [TESTS / file["path"] for file in report["files"] if file["spec"] == "ujg"]
    return [path for path in paths if '"State"' in path.read_text(encoding="utf-8")]


def names(value: Any) -> Iterator[str]:
    """What the journeys, states and transitions in a value are called."""
    if isinstance(value, dict):
        is_drawn = value.get("type", value.get("@type")) in ("Journey", "State", "CompositeState") or "from" in value
        name = value.get("name", value.get("label"))
        if is_drawn and isinstance(name, str):
            yield " ".join(name.split())
        value = [member for key, member in value.items() if key != "extensions"]
    if isinstance(value, list):
        for element in value:
            yield from names(element)


def render(graphs: list[str], mermaid: Path, page: Path) -> list[dict[str, Any]]:
    data = json.dumps(graphs).replace("<", "\\u003c")
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text(
        f'<!doctype html><meta charset="utf-8"><body><output hidden></output>'
        f'<script src="{mermaid.as_uri()}"></script><script>const graphs = {data};{SCRIPT}</script>',
        encoding="utf-8",
    )
    with tempfile.TemporaryDirectory() as profile:
        options = ["--headless", "--no-sandbox", "--disable-background-networking", f"--user-data-dir={profile}"]
        options += ["--host-resolver-rules=MAP * ~NOTFOUND", "--virtual-time-budget=60000", "--dump-dom"]
        dom = subprocess.run(["chromium", *options, page.as_uri()], capture_output=True, check=True, timeout=300)
    output = re.search(r"<output[^>]*>(.+?)</output>", dom.stdout.decode(), re.DOTALL)
    if not output:
        sys.exit(f"error: the script in {page} did not finish")
    return json.loads(html.unescape(output[1]))


def faults(path: Path, graph: str, result: dict[str, Any]) -> Iterator[str]:
    if "error" in result:
        yield result["error"]
        return
    shown = [label.replace("\u2060", "") for label in result["labels"]]
    # The messy fixtures are not strict JSON, so Python cannot list their names.
    for name in names(None if path.parent.name == "messy" else json.loads(path.read_bytes())):
        if name in shown:
            shown.remove(name)
        else:
            yield f"no label reads {name!r}"
    if result["markup"]:
        yield "a label became markup"
    edges = len(re.findall(r"^  s\d+ -", graph, re.MULTILINE))
    if result["edges"] != edges:
        yield f"{result['edges']} of {edges} edges are drawn"


def main() -> None:
    speclens, mermaid, page = (Path(argument).resolve() for argument in sys.argv[1:])
    paths = fixtures(str(speclens))
    if not any(path.stem == "awkward-labels" for path in paths):
        sys.exit("error: the fixture with awkward labels was not found")
    graphs = [subprocess.check_output([speclens, "graph", path], encoding="utf-8") for path in paths]
    is_sound = True
    for path, graph, result in zip(paths, graphs, render(graphs, mermaid, page), strict=True):
        found = list(faults(path, graph, result))
        print(f"  {path.relative_to(TESTS)}: {'; '.join(found) or 'ok'}")
        is_sound &= not found
    sys.exit(0 if is_sound else 1)


if __name__ == "__main__":
    main()
