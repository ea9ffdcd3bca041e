"""Builds the Python package, as a PEP 517 and 660 backend or as `build_backend.py FOLDER`.

The library does not link to Python, so a wheel is just a zip file with the right names in it.
Making it here needs no build tool but make, and no network.
"""

from __future__ import annotations

import base64
import hashlib
import io
import re
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
SOURCES = ROOT / "ext/bindings/python/src"
PACKAGE = SOURCES / "sqlite_zfunc"
# Python runs such a line of a .pth file as it starts.
IMPORT_FINDER = "import _zfunc_finder\n"


def _setting(file: str, before: str) -> str:
    """The quoted string that follows `before` at the start of a line."""
    values: list[str] = re.findall(f'^{before} "(.*)"', (ROOT / file).read_text("utf-8"), re.M)
    return values[0]


def _extras() -> str:
    """The optional dependencies as lines of metadata. Python 3.8 has no reader of TOML."""
    project = (ROOT / "pyproject.toml").read_text("utf-8")
    section = project.partition("[project.optional-dependencies]\n")[2].partition("\n\n")[0]
    lines = []
    for extra, needs in re.findall(r"^(\w+) = \[(.*)]$", section, re.M):
        lines.append(f"Provides-Extra: {extra}\n")
        for need in re.findall('"(.*?)"', needs):
            lines.append(f'Requires-Dist: {need}; extra == "{extra}"\n')
    return "".join(lines)


VERSION = _setting("ext/zfunc.h", "#define ZFUNC_VERSION")
STEM = f"{PACKAGE.name}-{VERSION}"
METADATA = f"""\
Metadata-Version: 2.2
Name: {_setting("pyproject.toml", "name =")}
Version: {VERSION}
Summary: {_setting("pyproject.toml", "description =")}
Requires-Python: {_setting("pyproject.toml", "requires-python =")}
{_extras()}""".encode()


def _sources_in(folder: Path) -> list[Path]:
    built = {"lib", "__pycache__"}
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return [path for path in files if built.isdisjoint(path.relative_to(folder).parts)]


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def _build_library() -> tuple[Path, str]:
    """The library, and pip's name for the platform that it was built for."""
    make = ["make", "-s", "--no-print-directory", "describe-library"]
    # An outer make's jobserver reaches this one through open files.
    description = subprocess.check_output(make, cwd=ROOT, text=True, close_fds=False)
    ((platform, library),) = re.findall(r"^library: \S+ (\S+) (.*)$", description, re.M)
    if platform == "native":
        platform = re.sub(r"[-.]", "_", sysconfig.get_platform()).lower()
    return ROOT / library, platform


def _write_wheel(wheel_directory: str, platform: str, files: dict[str, bytes]) -> str:
    tag = f"py3-none-{platform}"
    info = f"{STEM}.dist-info"
    files[f"{info}/METADATA"] = METADATA
    about = f"Wheel-Version: 1.0\nGenerator: zfunc\nRoot-Is-Purelib: false\nTag: {tag}\n"
    files[f"{info}/WHEEL"] = about.encode()
    record = "".join(_record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()

    wheel = Path(wheel_directory, f"{STEM}-{tag}.whl")
    wheel.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    library, platform = _build_library()
    files = {
        path.relative_to(SOURCES).as_posix(): path.read_bytes() for path in _sources_in(SOURCES)
    }
    files[f"{PACKAGE.name}.pth"] = IMPORT_FINDER.encode()
    files[f"{PACKAGE.name}/zfunc{library.suffix}"] = library.read_bytes()
    return _write_wheel(wheel_directory, platform, files)


def build_editable(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    _, platform = _build_library()
    search_path = {f"{PACKAGE.name}.pth": f"{SOURCES}\n{IMPORT_FINDER}".encode()}
    return _write_wheel(wheel_directory, platform, search_path)


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    sources = [ROOT / "Makefile", ROOT / "README.md", ROOT / "pyproject.toml"]
    sources += _sources_in(ROOT / "ext")
    Path(sdist_directory).mkdir(parents=True, exist_ok=True)
    name = f"{STEM}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for path in sorted(sources):
            archive.add(path, f"{STEM}/{path.relative_to(ROOT).as_posix()}")
        entry = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        entry.size = len(METADATA)
        archive.addfile(entry, io.BytesIO(METADATA))
    return name


if __name__ == "__main__":
    print(build_wheel(sys.argv[1]))
