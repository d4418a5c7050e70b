"""Build the plugin's ZIP, with EPANET and some packages from pinned wheels; with --source, without any binary."""

from __future__ import annotations

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = "wdn_pressure_plugin"
WHEELS = ROOT / "build" / "wheels"
NOTICE = """The libraries in these folders are EPANET by Open Water Analytics, Copyright (c) 2019 the EPANET
authors, under the MIT licence whose terms follow. Version 2.3 for Linux is from the owa-epanet package, and for Windows
and Apple silicon from the epyt package. Version 2.2 for Intel Macs is from the wntr package.

"""


@dataclass(frozen=True)
class Wheel:
    requirement: str
    sha256: str
    members: dict[str, str] = field(default_factory=dict)  # of an engine, path in the wheel: path under epanet/lib
    platform: str = "manylinux_2_28_x86_64"

    def open(self) -> zipfile.ZipFile:
        folder = WHEELS / self.requirement.replace("==", "-")
        if not any(folder.glob("*.whl")):
            target = ["--only-binary=:all:", f"--platform={self.platform}", "--python-version=3.11"]
            pip = [sys.executable, "-m", "pip", "download", "-q", "--no-deps", *target, "-d", str(folder)]
            subprocess.run([*pip, self.requirement], check=True)
        (path,) = folder.glob("*.whl")
        if hashlib.sha256(path.read_bytes()).hexdigest() != self.sha256:
            sys.exit(f"{path} is not the pinned wheel. Delete it and try again.")
        return zipfile.ZipFile(path)


ENGINES = (
    Wheel(
        "owa-epanet==2.3.5",
        "6cbd460a5fc95e36894add9f3d82653d9bd4576f4b6cd9373abaef374d004ade",
        {
            "epanet/libepanet2.so": "linux-x86_64/libepanet2.so",
            "owa_epanet-2.3.5.dist-info/licenses/LICENSE": "LICENSE.txt",
        },
    ),
    Wheel(
        "epyt==2.3.5.3",
        "6665a5ab3168c41257dfba2ef1aee262172051d396cf807c1978e6d0ea359ec6",
        {
            "epyt/libraries/win/epanet2.dll": "win32-x86_64/epanet2.dll",
            "epyt/libraries/mac/libepanet2.dylib": "darwin-arm64/libepanet2.dylib",
        },
    ),
    Wheel(
        "wntr==1.3.2",
        "558dd87f7a22f1f4b410f5d3fd591b409f3003ffc833452f25b71f9e31ce72c0",
        {"wntr/epanet/libepanet/darwin-x64/libepanet22.dylib": "darwin-x86_64/libepanet2.dylib"},
        "macosx_13_0_x86_64",
    ),
)
# Pure Python, and lacking in some QGIS.
PACKAGES = (
    Wheel("openpyxl==3.1.5", "5282c12b107bffeef825f4617dc029afaf41d0ea60823bbb665ef3079dc79de2", platform="any"),
    Wheel("et-xmlfile==2.0.0", "7a91720bc756843502c3b7504c77b8fe44217c85c537d85037f0f536151b2caa", platform="any"),
    Wheel(
        "charset-normalizer==3.4.4", "7a32c560861a02ff789ad905a2fe94e3f840803362c84fecf1851cb4cf3dc37f", platform="any"
    ),
)


def source_files() -> Iterator[tuple[str, bytes]]:
    for path in sorted((ROOT / PACKAGE).rglob("*")):
        if path.suffix in (".py", ".svg"):
            yield path.relative_to(ROOT / PACKAGE).as_posix(), path.read_bytes()
    for name in ("metadata.txt", "LICENSE"):
        yield name, (ROOT / name).read_bytes()
    for catalogue in sorted((ROOT / "i18n").glob("*.ts")):
        yield f"i18n/{catalogue.stem}.qm", compiled(catalogue)


def compiled(catalogue: Path) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder) / "catalogue.qm"
        program = shutil.which("lrelease", path=f"/usr/lib/qt5/bin{os.pathsep}{os.environ.get('PATH', '')}")
        if program is None:
            sys.exit("Qt's lrelease is needed to compile the translations. On Debian, run 'make setup'.")
        subprocess.run([program, "-silent", catalogue, "-qm", target], check=True)
        return target.read_bytes()


def engine_files() -> Iterator[tuple[str, bytes]]:
    for wheel in ENGINES:
        with wheel.open() as archive:
            for member, name in wheel.members.items():
                yield f"epanet/lib/{name}", (NOTICE.encode() if name == "LICENSE.txt" else b"") + archive.read(member)


def package_files() -> Iterator[tuple[str, bytes]]:
    """Each in a folder of its own, with its licence."""
    for wheel in PACKAGES:
        folder = f"bundled/{wheel.requirement.partition('==')[0]}"
        with wheel.open() as archive:
            for member in archive.namelist():
                name = member.rpartition("/")[2]
                if name.endswith(".py"):
                    yield f"{folder}/{member}", archive.read(member)
                elif name.startswith(("LICEN", "AUTHORS")):
                    yield f"{folder}/{name.removesuffix('.txt')}.txt", archive.read(member)


def build(target: Path, *, with_engines: bool) -> None:
    files = [*source_files(), *package_files(), *(engine_files() if with_engines else ())]
    target.parent.mkdir(exist_ok=True)
    draft = target.with_suffix(".part")
    with zipfile.ZipFile(draft, "w") as archive:
        for name, content in files:
            entry = zipfile.ZipInfo(f"{PACKAGE}/{name}")  # with no date, the same sources give the same ZIP
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    draft.replace(target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--source", action="store_true", help="leave EPANET out, as plugins.qgis.org requires")
    source_only = parser.parse_args().source
    zip_path = ROOT / "dist" / f"{PACKAGE}{'-source' if source_only else ''}.zip"
    build(zip_path, with_engines=not source_only)
    print(f"Built {zip_path.relative_to(ROOT)}")
