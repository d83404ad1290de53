"""Checks what the packages hold, then installs and runs the tool from them, on any system: python3 .ci/packages.py FEED"""
import json
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

ROOT = Path(__file__).resolve().parent.parent
FEED = Path(sys.argv.pop(1)).resolve()
TOOL, PORTABLE = "FbpoGen.Cli", "FbpoGen.Cli.any"
SETTINGS, NOTICES = "tools/any/any/DotnetToolSettings.xml", "THIRD-PARTY-NOTICES.txt"
MUSL = ["linux-musl-x64", "linux-musl-arm64", "linux-musl-arm"]
PORTABLE_NATIVES = {"win-x64", "win-arm64", "win-x86", "osx", "linux-x64", "linux-arm64", "linux-arm", *MUSL}
# What precompiled code starts with.
READY_TO_RUN = b"RTR\0"


def package(name: str) -> ZipFile:
    [path] = FEED.glob(f"{name}.[0-9]*.nupkg")
    return ZipFile(path)


def read(name: str, ending: str) -> bytes:
    with package(name) as files:
        [path] = (path for path in files.namelist() if path.endswith(ending))
        return files.read(path)


def paths(name: str) -> list[str]:
    with package(name) as files:
        return files.namelist()


def platforms() -> dict[str, str]:
    """The package that each platform installs."""
    entries = ElementTree.fromstring(read(TOOL, SETTINGS)).iter("RuntimeIdentifierPackage")
    return {entry.get("RuntimeIdentifier"): entry.get("Id") for entry in entries}


def implementations() -> set[str]:
    return set(platforms().values())


def run(*command: object) -> bytes:
    return subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, check=True, timeout=300).stdout


class Contents(unittest.TestCase):
    def test_the_tool_lists_just_the_packages_that_were_made(self) -> None:
        made = {re.sub(r"\.\d.*", "", path.name) for path in FEED.glob(f"{TOOL}.[a-z]*.nupkg")}
        self.assertEqual(made, implementations())
        self.assertEqual(PORTABLE, platforms()["any"])

    def test_musl_does_not_get_a_package_for_glibc(self) -> None:
        for platform in MUSL:
            self.assertIn(platforms()[platform], [PORTABLE, f"{TOOL}.{platform}"])

    def test_a_platform_package_is_precompiled_and_has_its_own_natives_alone(self) -> None:
        precompiled = implementations() - {PORTABLE}
        self.assertTrue(precompiled)
        for name in precompiled:
            with self.subTest(name):
                suffix = {"win": "dll", "osx": "dylib"}.get(name.split(".")[-1].split("-")[0], "so")
                natives = sorted(Path(path).name for path in paths(name) if "/lib" in path)
                self.assertEqual([f"libHarfBuzzSharp.{suffix}", f"libSkiaSharp.{suffix}"], natives)
                self.assertTrue(READY_TO_RUN in read(name, "/FbpoGen.dll"))

    def test_the_portable_package_has_the_natives_of_every_system(self) -> None:
        self.assertFalse(READY_TO_RUN in read(PORTABLE, "/FbpoGen.dll"))
        for library in ["libSkiaSharp", "libHarfBuzzSharp"]:
            self.assertEqual(PORTABLE_NATIVES, {path.split("/")[-3] for path in paths(PORTABLE) if library in path})

    def test_each_rolls_forward_has_the_notices_and_needs_no_batch_file(self) -> None:
        for name in implementations():
            with self.subTest(name):
                self.assertEqual("Major", json.loads(read(name, "fbpo.runtimeconfig.json"))["runtimeOptions"]["rollForward"])
                self.assertTrue((ROOT / NOTICES).read_bytes() == read(name, NOTICES))
                self.assertIn(b'Runner="dotnet"', read(name, "DotnetToolSettings.xml"))
                self.assertEqual([], [path for path in paths(name) if path.endswith(".pdb") or "CodeAnalysis" in path])

    def test_no_readme_has_a_relative_link(self) -> None:
        for name in ["FbpoGen", "FbpoGen.Cluster", "FbpoGen.Formats", TOOL, *implementations()]:
            self.assertEqual([], re.findall(rb"\]\((?!https?://|#)[^)]*\)", read(name, "README.md")), name)

    def test_a_package_that_uses_internals_is_pinned(self) -> None:
        for name in ["FbpoGen.Cluster", "FbpoGen.Formats"]:
            self.assertRegex(read(name, ".nuspec"), rb'id="FbpoGen" version="\[[^,]*\]"')


class Installed(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def test_the_package_for_this_platform_solves_and_plots(self) -> None:
        self.install(FEED)
        self.assert_solves_and_plots()

    def test_so_does_the_portable_package(self) -> None:
        self.install(self.feed_for_an_unlisted_platform())
        self.assertTrue(any((self.folder / "tool/.store").rglob(PORTABLE.lower())))
        self.assert_solves_and_plots()

    def feed_for_an_unlisted_platform(self) -> Path:
        feed = self.folder / "feed"
        feed.mkdir()
        shutil.copy(next(FEED.glob(f"{PORTABLE}.*.nupkg")), feed)
        with package(TOOL) as pointer, ZipFile(feed / Path(pointer.filename).name, "w") as copy:
            for path in pointer.namelist():
                listed = rb'<RuntimeIdentifierPackage RuntimeIdentifier="(?!any")[^>]*>'
                copy.writestr(path, re.sub(listed, b"", pointer.read(path)))
        return feed

    def install(self, feed: Path) -> None:
        run("dotnet", "tool", "install", TOOL, "--tool-path", self.folder / "tool", "--source", feed)

    def assert_solves_and_plots(self) -> None:
        table, plot = self.folder / "table.csv", self.folder / "plot.png"
        table.write_text("name,p,q\nрыба,3,4\nb,-5,-1\n", encoding="utf-8")
        answer = run(self.folder / "tool/fbpo", "submatrix", table, "--plot", plot).decode("utf-8")
        self.assertRegex(answer, r"(?s)\AStatus +optimal\s+\w+ +7\b.*рыба")
        self.assertEqual(b"\x89PNG", plot.read_bytes()[:4])


unittest.main()
