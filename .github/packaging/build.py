#!/usr/bin/env python3
"""Builds one platform's packages: a wheel, and from the program in it an archive, npm packages and a .vsix.

Needs Python 3.11, npm, and `npm ci` in editors/vscode. Building the wheel also needs Cargo and maturin.
"""

import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parent.parent
CRATE = tomllib.loads((REPOSITORY / "Cargo.toml").read_text(encoding="utf-8"))["package"]
VERSION = CRATE["version"]

# As npm and VS Code name each platform, with the pattern of its wheel's tag.
PLATFORMS = {
    "linux-x64": r"manylinux.*_x86_64",
    "linux-arm64": r"manylinux.*_aarch64",
    "darwin-x64": r"macosx_.*_x86_64",
    "darwin-arm64": r"macosx_.*_arm64",
    "win32-x64": r"win_amd64",
    "win32-arm64": r"win_arm64",
}


def run(command, *arguments, **options):
    program = shutil.which(command) or sys.exit(f"error: this needs `{command}` on PATH")
    if subprocess.run([program, *arguments], **options).returncode != 0:
        sys.exit(f"error: `{command}` failed")


def build_wheel(profile, folder):
    run("maturin", "build", "--profile", profile, "--out", folder, cwd=HERE)
    return next(folder.glob("*.whl"))


def platform_of(wheel):
    if not wheel.is_file():
        sys.exit(f"error: there is no file {wheel}")
    if not wheel.name.startswith(f"speclens-{VERSION}-"):
        sys.exit(f"error: {wheel.name} is not a wheel of speclens {VERSION}")
    for platform, tag in PLATFORMS.items():
        if re.search(rf"-{tag}\.whl$", wheel.name):
            return platform
    sys.exit(f"error: {wheel.name} is for none of {', '.join(PLATFORMS)}")


def extract_program(wheel, platform, folder):
    program = folder / ("speclens.exe" if platform.startswith("win32") else "speclens")
    with zipfile.ZipFile(wheel) as contents:
        program.write_bytes(contents.read(f"speclens-{VERSION}.data/scripts/{program.name}"))
    program.chmod(0o755)
    return program


def stage(folder, *files):
    folder.mkdir()
    for file in (*files, REPOSITORY / "LICENSE"):
        shutil.copy(file, folder)
    return folder


def pack_archive(program, platform, scratch, out):
    name = f"speclens-{VERSION}-{platform}"
    stage(scratch / name, program, REPOSITORY / "README.md", REPOSITORY / "CHANGELOG.md")
    kind = "zip" if platform.startswith("win32") else "gztar"
    shutil.make_archive(str(out / name), kind, scratch, name, owner="root", group="root")


def pack_npm(folder, manifest, out):
    shared = {key: CRATE[key] for key in ("version", "description", "license")}
    (folder / "package.json").write_text(json.dumps(manifest | shared, indent=2) + "\n", encoding="utf-8")
    run("npm", "pack", "--loglevel=error", "--pack-destination", out, cwd=folder, stdout=subprocess.DEVNULL)


def pack_npm_program(program, platform, scratch, out):
    system, processor = platform.split("-")
    manifest = {"name": f"@speclens/{platform}", "os": [system], "cpu": [processor], "preferUnplugged": True}
    pack_npm(stage(scratch / "npm-program", program), manifest, out)


def pack_npm_launcher(scratch, out):
    manifest = {
        "name": "speclens",
        "keywords": CRATE["keywords"],
        "bin": {"speclens": "launcher.js"},
        "engines": {"node": ">=18"},
        "optionalDependencies": {f"@speclens/{platform}": VERSION for platform in PLATFORMS},
    }
    pack_npm(stage(scratch / "npm-launcher", HERE / "launcher.js", REPOSITORY / "README.md"), manifest, out)


def pack_extension(program, platform, out):
    script = REPOSITORY / "editors/vscode/scripts/package.mjs"
    vsix = out / f"speclens-{VERSION}-{platform}.vsix"
    run("node", script, "--target", platform, "--out", vsix, env=os.environ | {"SPECLENS_BINARY": str(program)})


def write_checksums(out):
    files = sorted(out.iterdir())
    lines = [f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in files]
    (out / "SHA256SUMS").write_text("".join(lines), encoding="utf-8", newline="\n")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=REPOSITORY / "target/packages", help="default: target/packages")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--profile", default="release", help="the Cargo profile to build with; default: release")
    source.add_argument("--wheel", type=Path, help="a wheel to start from, which may be for another platform")
    parser.add_argument("--tag", help="fail unless this Git tag is `v` and the version in Cargo.toml")
    options = parser.parse_args()
    if options.tag and options.tag != f"v{VERSION}":
        sys.exit(f"error: the tag is {options.tag}, but the version in Cargo.toml is {VERSION}")

    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        packages = scratch / "packages"
        packages.mkdir()
        wheel = options.wheel or build_wheel(options.profile, scratch / "wheel")
        platform = platform_of(wheel)
        program = extract_program(wheel, platform, scratch)
        shutil.copy(wheel, packages)
        pack_archive(program, platform, scratch, packages)
        pack_npm_program(program, platform, scratch, packages)
        pack_npm_launcher(scratch, packages)
        pack_extension(program, platform, packages)
        write_checksums(packages)
        shutil.copytree(packages, options.out, dirs_exist_ok=True)
        for package in sorted(packages.iterdir()):
            print(f"{package.stat().st_size / 1e6:5.1f} MB  {options.out / package.name}")


if __name__ == "__main__":
    main()
