"""Writes THIRD-PARTY-NOTICES.txt from the packages that a Release build of the tool holds: python3 .ci/notices.py"""
import json
import re
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
TOOL = ROOT / "src/FbpoGen.Cli"
RULE = "=" * 100
NOTICE_FILE = re.compile(r"(notices/)?(licen[sc]e|(third-party-)?notices)(\.txt|\.md)?", re.IGNORECASE)
# For a package whose metadata has none, the line from the LICENSE file of the repository that its metadata names.
COPYRIGHTS = {"ExcelDataReader": "Copyright (c) 2014 ExcelDataReader"}
INTRODUCTION = """\
The fbpo tool includes the software below. The first part gives each package's licence and copyright line.
The last parts are the licences and notices that come in those packages, each given once.
A notice may cover more than the tool includes."""


def read(path: Path) -> str:
    return "\n".join(line.rstrip() for line in path.read_text(encoding="utf-8-sig").splitlines()).strip("\n")


def shipped_packages() -> dict[str, Path]:
    """The folder of each package that puts a file in the tool."""
    dependencies = json.loads(read(TOOL / "bin/Release/net10.0/fbpo.deps.json"))
    restored = Path(json.loads(read(TOOL / "obj/project.assets.json"))["project"]["restore"]["packagesPath"])
    packages = {}
    for key, contents in dependencies["targets"][dependencies["runtimeTarget"]["name"]].items():
        library = dependencies["libraries"][key]
        has_files = contents.keys() - {"dependencies"}
        if library["type"] == "package" and has_files:
            packages[key.split("/")[0]] = restored / library["path"]
    return packages


def credit(folder: Path) -> tuple[str, str]:
    metadata = ElementTree.parse(next(folder.glob("*.nuspec"))).find("{*}metadata")
    holder = metadata.findtext("{*}copyright") or COPYRIGHTS[metadata.findtext("{*}id")]
    return metadata.findtext("{*}license"), holder


def notices(folder: Path) -> list[str]:
    return [read(path) for path in sorted(folder.rglob("*")) if path.is_file() and is_notice(path.relative_to(folder))]


def is_notice(path: Path) -> bool:
    return NOTICE_FILE.fullmatch(path.as_posix()) is not None


def part(heading: str, text: str) -> str:
    return f"{RULE}\n{heading}\n{RULE}\n\n{text}"


def listed(names: list[str]) -> str:
    return "\n".join(f"  {name}" for name in names)


def main() -> None:
    credited, covered = defaultdict(list), defaultdict(list)
    for name, folder in shipped_packages().items():
        licence, holder = credit(folder)
        texts = notices(folder)
        if licence != "MIT" and not texts:
            raise SystemExit(f"{name} is under {licence}, and holds no text of it.")
        credited[f"{licence}: {holder}"].append(name)
        for text in texts:
            covered[text].append(name)

    own_licence = read(ROOT / "LICENSE")
    mit_terms = own_licence[own_licence.index("Permission is hereby granted"):]
    parts = [
        INTRODUCTION,
        part("Packages", "\n\n".join(f"{line}\n{listed(names)}" for line, names in credited.items())),
        part("The MIT licence, which applies with its copyright line to each package that is marked MIT above", mit_terms),
        part("The font DejaVu Sans", read(TOOL / "Output/Plots/DejaVuSans.LICENSE.txt")),
        *(part(f"From\n{listed(names)}", text) for text, names in covered.items()),
    ]
    (ROOT / "THIRD-PARTY-NOTICES.txt").write_text("\n\n".join(parts) + "\n", encoding="utf-8", newline="\n")


main()
