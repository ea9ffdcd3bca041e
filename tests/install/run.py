"""Installs zfunc in each documented way, outside the checkout, and runs docs/install.md's programs.

The checkout's files are first committed to a scratch repository, as a clean clone would have them.
No way may need the WebAssembly tools, so they are hidden. tests/wasm tries the package with them.
"""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.search(r'ZFUNC_VERSION "(.*)"', (ROOT / "ext/zfunc.h").read_text())[1]
SCRATCH = Path(tempfile.mkdtemp(prefix="zfunc-install-"))
CLONE = SCRATCH / "zfunc"
SETUP = (
    "CREATE TABLE docs(body); INSERT INTO docs VALUES ('pear'), ('banana');"
    " CREATE VIRTUAL TABLE s USING zindex(docs, body)"
)
QUERY = (
    "SELECT zcount(body, 'ana'), zfind_near(body, 'nan'), max(pos), zfunc_version()"
    " FROM s('bananas') AS hit JOIN docs ON docs.rowid = hit.key, zmatches(body, 'ana')"
)
ANSWER = f"2|1|4|{VERSION}\n"
# What an outer make passes down must not reach the builds here.
ENVIRONMENT = {k: v for k, v in os.environ.items() if not re.match("MAKE|MFLAGS|ZFUNC_", k)}
ENVIRONMENT["PATH"] = str(SCRATCH / "bin")
# ccache cannot share these builds of the single file. The static library is one with -O2.
OPTIMIZE = "-O0" if os.environ.get("SHORT", "") not in ("", "0") else "-O2"
CLANG = shutil.which("clang")
MANUAL = (ROOT / "docs/install.md").read_text()
OLD_SQLITE = ROOT / "build/fetched/sqlite-autoconf-3310100"


def sh(command, cwd, succeeds=True):
    done = subprocess.run(
        command, shell=True, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True, check=False
    )
    assert (done.returncode == 0) == succeeds, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout if succeeds else done.stderr


def link_all_programs_but_llvm(folder):
    folder.mkdir()
    for place in os.get_exec_path():
        for program in Path(place).glob("*"):
            link = folder / program.name
            if not re.search("clang|lld|wasm-ld", program.name) and not link.is_symlink():
                link.symlink_to(program)


def setUpModule():
    link_all_programs_but_llvm(SCRATCH / "bin")
    for name in sh("git ls-files --cached --others --exclude-standard", ROOT).splitlines():
        if (ROOT / name).exists():
            (CLONE / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, CLONE / name)
    sh("git init -q && git add . && git -c user.name=test -c user.email= commit -qm test", CLONE)
    assert "The WebAssembly part is left out" in sh("make -j2 dist 2>&1", CLONE)


def tearDownModule():
    shutil.rmtree(SCRATCH)


def best_kernel():
    """By Linux's account, as other tests skip whatever kernel the library takes to be absent."""
    flags = set(Path("/proc/cpuinfo").read_text().split())
    if {"avx2", "bmi2"} <= flags:
        return "avx512" if {"avx512f", "avx512bw"} <= flags else "avx2"
    return "neon" if platform.machine() == "aarch64" else "portable"


def client_lines(client):
    """The code in the manual's table of clients."""
    return re.search(rf"^\| `{client}`[^|]*\| `(.*?)` \|", MANUAL, re.M)[1]


class InstallCase(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(dir=SCRATCH))

    def sh(self, command, succeeds=True):
        return sh(command, self.folder, succeeds)

    def write_example(self, language, name):
        """Saves the manual's program, and returns the output that its comments promise."""
        (program,) = re.findall(rf"^```{language}\n(.*?)^```", MANUAL, re.M | re.S)
        (self.folder / name).write_text(program)
        return "".join(re.findall(r"--> (.*\n)", program))

    def clone(self):
        """For builds that would disturb the other tests."""
        self.sh(f"git clone -q {CLONE} clone")
        return self.folder / "clone"

    def assert_shell_loads(self, library):
        shell = f"sqlite3 -cmd '.load {library}' :memory:"
        self.assertEqual(self.sh(f'{shell} "{SETUP}; {QUERY}"'), ANSWER)
        self.assertEqual(self.sh(f"nm -D --defined-only -j {library}"), "sqlite3_zfunc_init\n")
        needed = re.findall(r"NEEDED +(\S+)", self.sh(f"objdump -p {library}"))
        self.assertEqual(needed, ["libc.so.6"])


class Shell(InstallCase):
    def test_install_and_uninstall(self):
        places = f"DESTDIR={self.folder}/stage PREFIX=/opt/z"
        self.sh(f"make -C {CLONE} install {places}")
        files = self.sh("cd stage/opt/z && find . -type f").split()
        wanted = ["include/zfunc.h", "lib/libzfunc.a", "lib/pkgconfig/zfunc.pc", "lib/zfunc.so"]
        self.assertEqual(sorted(files), ["./" + name for name in wanted])
        self.assert_shell_loads("stage/opt/z/lib/zfunc.so")
        self.assertNotIn("stage", self.sh("cat stage/opt/z/lib/pkgconfig/zfunc.pc"))
        self.sh(f"make -C {CLONE} uninstall {places}")
        self.assertEqual(self.sh("find stage -type f"), "")

    def test_static_library_from_c_and_cpp(self):
        self.sh(f"make -C {CLONE} install PREFIX={self.folder}")
        expected = self.write_example("c", "app.c")
        pkg_config = "PKG_CONFIG_PATH=lib/pkgconfig pkg-config"
        self.assertEqual(self.sh(f"{pkg_config} --modversion zfunc"), VERSION + "\n")
        for compiler in ("cc", "c++ -x c++"):
            self.sh(f"{compiler} -Wall -Werror app.c $({pkg_config} --cflags --libs zfunc)")
            self.assertEqual(self.sh("./a.out"), expected)
        self.assertEqual(self.sh("nm -g --defined-only -j lib/libzfunc.a"), "sqlite3_zfunc_init\n")

    def test_make_honours_flags_and_has_help(self):
        flags = "CC=clang CFLAGS=-DC_FLAG CPPFLAGS=-DCPP_FLAG LDFLAGS=-Lld_flag"
        commands = self.sh(f"make -C {CLONE} -n BUILD={self.folder} {flags}")
        self.assertRegex(commands, r"clang .*-DCPP_FLAG -DC_FLAG .*-c ")
        self.assertRegex(commands, r"clang -shared .*-Lld_flag")
        first, others = self.sh(f"make -s -C {CLONE} help").split("\n\n")
        self.assertEqual(len(re.findall(r"^  \S+ +\w", first, re.M)), 10)
        self.assertRegex(others, r"\n  uninstall +remove")

    def test_make_names_what_is_missing(self):
        make = f"make -C {CLONE} BUILD={self.folder}"
        self.assertIn("needs a C compiler", self.sh(f"{make} CC=no-such-cc", succeeds=False))
        self.assertIn("libsqlite3-dev", self.sh(f"{make} CPPFLAGS=-nostdinc", succeeds=False))

    def test_each_missing_webassembly_tool_is_noticed(self):
        present = f"WASM_CC={CLANG} WASM_LD=true"
        for missing in ("WASM_CC", "WASM_LD", "WASI_LIBDIR", "WASI_INCLUDEDIR"):
            make = f"make -s -C {CLONE} {present} {missing}=/none"
            self.assertIn("is left out", self.sh(f"{make} wasm-if-possible 2>&1"))
            self.assertIn("needs clang lld wasi-libc", self.sh(f"{make} wasm", succeeds=False))

    def test_headers_that_omit_loading_as_apples_do(self):
        header = "#include_next <sqlite3.h>\n#define SQLITE_OMIT_LOAD_EXTENSION 1\n"
        (self.folder / "sqlite3.h").write_text(f"#pragma once\n{header}")
        shutil.copy("/usr/include/sqlite3ext.h", self.folder)
        places = f"BUILD={self.folder} LIBRARY={self.folder}/zfunc.so CPPFLAGS=-I{self.folder}"
        self.sh(f"make -C {CLONE} CFLAGS=-O0 {places}")
        self.assertNotIn("sqlite3", self.sh("nm -D --undefined-only zfunc.so"))
        self.assert_shell_loads("./zfunc.so")

    def test_sqlite_utils(self):
        command = client_lines("sqlite-utils").replace("SELECT ...", QUERY)
        shutil.copy(CLONE / "zfunc.so", self.folder)
        self.sh(f"sqlite3 -cmd '.load ./zfunc' notes.db \"{SETUP}\"")
        (row,) = json.loads(self.sh(command))
        self.assertEqual(list(row.values()), [2, 1, 4, VERSION])


class OtherPlatforms(InstallCase):
    def test_make_knows_the_target(self):
        for compiler, library, aligns in (
            ("CC=x86_64-w64-mingw32-gcc", "zfunc.dll", True),
            (f"CC='{CLANG} --target=x86_64-w64-windows-gnu'", "zfunc.dll", False),
            (f"CC={CLANG} CFLAGS=--target=x86_64-w64-mingw32", "zfunc.dll", False),
            (f"CC='{CLANG} --target=arm64-apple-macos11'", "zfunc.dylib", False),
        ):
            commands = self.sh(f"make -C {CLONE} -n BUILD={self.folder} {compiler}")
            self.assertIn(f"-o {library} ", commands)
            self.assertEqual("-muse-unaligned-vector-move" in commands, aligns)

    def test_platform_names(self):
        script = f"sh {CLONE}/ext/bindings/platform.sh {CLANG}"
        for target, names in {
            "x86_64-linux-musl": "linux-x64 linux_x86_64",
            "x86_64-linux-gnu -m32": "linux-ia32 linux_i686",
            "armv7-linux-gnueabihf": "linux-arm linux_armv7l",
            "armv6-linux-gnueabihf": "linux-arm linux_armv6l",
            "s390x-linux-gnu": "linux-s390x linux_s390x",
            "powerpc64le-linux-gnu": "linux-ppc64 linux_ppc64le",
            "riscv64-linux-gnu": "linux-riscv64 linux_riscv64",
            "i686-w64-windows-gnu": "win32-ia32 win32",
            "aarch64-w64-windows-gnu": "win32-arm64 win_arm64",
            "x86_64-apple-macos10.15": "darwin-x64 macosx_10_15_x86_64",
            "arm64-apple-macos13.1": "darwin-arm64 macosx_13_0_arm64",
        }.items():
            self.assertEqual(self.sh(f"{script} --target={target}"), names + "\n")
        other = "--target=x86_64-unknown-freebsd13"
        self.assertIn("does not know", self.sh(f"{script} {other}", succeeds=False))
        (self.folder / "cc").write_text(f'#!/bin/sh\nexec {CLANG} {other} "$@"\n')
        self.assertEqual(self.sh(f"chmod +x cc; PATH=.:$PATH {script} {other}"), "native native\n")

    def test_packages_are_named_for_their_library(self):
        clone = self.clone()
        for compiler, tag, file in (
            ("aarch64-linux-gnu-gcc", "linux_aarch64", "linux-arm64/zfunc.so"),
            ("x86_64-w64-mingw32-gcc", "win_amd64", "win32-x64/zfunc.dll"),
        ):
            sh(f"make wheel npm CC={compiler} CFLAGS=-O0 CPPFLAGS=-I{OLD_SQLITE}", clone)
            library = clone / Path(file).name
            with zipfile.ZipFile(
                clone / f"dist/sqlite_zfunc-{VERSION}-py3-none-{tag}.whl"
            ) as wheel:
                self.assertEqual(wheel.read(f"sqlite_zfunc/{library.name}"), library.read_bytes())
                self.assertIn(tag, wheel.read(f"sqlite_zfunc-{VERSION}.dist-info/WHEEL").decode())
            with tarfile.open(clone / f"dist/sqlite-zfunc-{VERSION}.tgz") as package:
                (packed,) = (name for name in package.getnames() if "/node/lib/" in name)
                self.assertEqual(packed, f"package/ext/bindings/node/lib/{file}")
                self.assertEqual(package.extractfile(packed).read(), library.read_bytes())


class Amalgamation(InstallCase):
    def setUp(self):
        super().setUp()
        self.sh(f"tar --strip-components=1 -xf {CLONE}/dist/zfunc-{VERSION}-amalgamation.tar.gz")

    def test_loadable(self):
        self.sh(f"cc {OPTIMIZE} -fPIC -shared zfunc.c -o zfunc.so")
        self.assert_shell_loads("./zfunc.so")
        best = self.sh(f"sqlite3 -cmd '.load {CLONE}/zfunc' :memory: 'SELECT zfunc_kernel()'")
        self.assertEqual(best, best_kernel() + "\n")
        self.sh(f"{sys.executable} -B {ROOT}/tests/run_sql.py --load zfunc.so --expect {best}")

    def test_linked_in(self):
        expected = self.write_example("c", "app.c")
        self.sh("cc -I. -DSQLITE_CORE app.c zfunc.c -lsqlite3")
        self.assertEqual(self.sh("./a.out"), expected)

    def test_auto_extension_in_the_newest_sqlite(self):
        headers = ROOT / "build/fetched/better-sqlite3/deps/sqlite3"
        shell = OLD_SQLITE / "shell.c"
        self.sh(f"cc -w -DUSE_SYSTEM_SQLITE=1 -DSQLITE_SHELL_INIT_PROC=register_zfunc -c {shell}")
        objects = f"{ROOT}/tests/install/auto_extension.c shell.o {ROOT}/build/sqlite/native/new.o"
        self.sh(f"make -C {CLONE} static")
        for zfunc in ("zfunc.c", CLONE / "build/default/libzfunc.a"):
            self.sh(f"cc {OPTIMIZE} -DSQLITE_CORE -I. -I{headers} {objects} {zfunc} -lm -o shell")
            self.sh(f"{sys.executable} -B {ROOT}/tests/run_sql.py --shell {self.folder}/shell")


class Python(InstallCase):
    def install(self, source):
        self.sh(f"{sys.executable} -m venv --without-pip --system-site-packages env")
        self.sh(f"env/bin/python -m pip install -q --no-build-isolation --no-index {source}")
        expected = self.write_example("python", "app.py")
        self.assertEqual(self.sh("env/bin/python app.py"), expected)

    def python(self, code, succeeds=True):
        (self.folder / "check.py").write_text(f"import sqlite3, sqlite_zfunc\n{code}")
        return self.sh("env/bin/python check.py", succeeds)

    def test_wheel(self):
        (wheel,) = CLONE.glob(f"dist/sqlite_zfunc-{VERSION}-py3-none-linux_*.whl")
        self.install(wheel)
        library = Path(self.python("print(sqlite_zfunc.loadable_path())").strip())
        self.assert_shell_loads(library)
        self.assertTrue(library.with_name("py.typed").exists())
        again = "db.load_extension(sqlite_zfunc.loadable_path())"
        code = f"db = sqlite3.connect(':memory:'); sqlite_zfunc.load(db); {again}"
        self.assertIn("not authorized", self.python(code, succeeds=False))
        advice = self.python("sqlite_zfunc.load(object())", succeeds=False)
        self.assertIn("--enable-loadable-sqlite-extensions", advice)

    def test_git(self):
        self.install(f"git+file://{CLONE}")

    def test_source_archive(self):
        code = f"import build_backend; build_backend.build_sdist('{self.folder}')"
        sh(f'{sys.executable} -B -c "{code}"', CLONE / "ext/bindings/python")
        self.install(f"sqlite_zfunc-{VERSION}.tar.gz")
        with tarfile.open(self.folder / f"sqlite_zfunc-{VERSION}.tar.gz") as archive:
            names = {name.partition("/")[2] for name in archive.getnames()}
            metadata = archive.extractfile(f"sqlite_zfunc-{VERSION}/PKG-INFO").read()
        self.assertTrue(metadata.startswith(b"Metadata-Version: 2.2\n"))
        tracked = sh("git ls-files ext Makefile README.md pyproject.toml", CLONE).split()
        self.assertEqual(names, {*tracked, "PKG-INFO"})

    def test_editable(self):
        self.install(f"-e {CLONE}")
        self.assertEqual(self.python("print(sqlite_zfunc.loadable_path())"), f"{CLONE}/zfunc.so\n")
        self.assertIn("No module", self.python("import build_backend", succeeds=False))
        self.sh("env/bin/python -m pip uninstall -q -y sqlite-zfunc")
        self.assertIn("No module named 'sqlite_zfunc'", self.python("", succeeds=False))

    def test_editable_install_of_the_first_releases(self):
        expected = self.write_example("python", "app.py")
        python = f"PYTHONPATH={CLONE}/ext/loaders/python/src {sys.executable} -B"
        self.assertEqual(self.sh(f"{python} app.py"), expected)


class Node(InstallCase):
    def install(self, source):
        (self.folder / "package.json").write_text("{}")
        self.sh(f"npm install --no-audit --no-fund libsql@0.5.22 {source}")
        self.expected = self.write_example("js", "app.mjs")
        self.assertEqual(self.sh("node app.mjs"), self.expected)

    def test_packed_file(self):
        self.install(f"--ignore-scripts {CLONE}/dist/sqlite-zfunc-{VERSION}.tgz")
        library = Path(self.sh("node -p 'require(\"sqlite-zfunc\").getLoadablePath()'").strip())
        self.assert_shell_loads(library)
        package = self.folder / "node_modules/sqlite-zfunc"
        manifest = json.loads((package / "package.json").read_text())
        self.assertEqual(manifest["version"], VERSION)
        self.assertTrue((package / manifest["types"]).exists())
        version = self.sh("node -p 'require(\"sqlite-zfunc/package.json\").version'")
        self.assertEqual(version, VERSION + "\n")
        packed = sh("find ext -type f -not -path '*/lib/*'", package).split()
        sources = sh("git ls-files ext ':!ext/page'", CLONE).split()
        self.assertEqual(sorted(packed), sources)

        library.write_bytes(b"built for something else")
        self.assertRegex(self.sh("node app.mjs", succeeds=False), r"file too short.*build\.js")
        library.unlink()
        advice = self.sh("node app.mjs", succeeds=False)
        self.sh(re.search(r'run: (node ".*/build.js")', advice)[1])
        self.assertEqual(self.sh("node app.mjs"), self.expected)

        library.unlink()
        self.sh(f"node {package}/ext/loaders/node/build.js")  # its path in the first releases
        self.assertEqual(self.sh("node app.mjs"), self.expected)

        rebuild = f"require('child_process').execSync('node {package}/ext/bindings/node/build.js');"
        survivor = f"""
            const db = new (require('libsql'))(':memory:');
            require('sqlite-zfunc').load(db);
            db.exec("{SETUP}");
            {rebuild}
            console.log(db.prepare("{QUERY}").raw().get().join('|'));"""
        (self.folder / "survivor.js").write_text(survivor)
        before = library.stat().st_ino
        self.assertEqual(self.sh("node survivor.js"), ANSWER)
        self.assertNotEqual(library.stat().st_ino, before)
        self.assertEqual(list(library.parent.iterdir()), [library])

    def test_git(self):
        self.install(f"git+file://{CLONE}")
        fake = "{ wasm: { exports: {}, memory: {} } }"
        (self.folder / "wasm.mjs").write_text(
            f'import {{ load }} from "sqlite-zfunc/wasm"; await load({fake});'
        )
        self.assertIn("without its WebAssembly part", self.sh("node wasm.mjs", succeeds=False))

    def test_clients(self):
        # Both need Node 22, which npm has as a package. Each carries its binary.
        node = "node-" + self.sh("node -p '`${process.platform}-${process.arch}`'").strip()
        tools = f"{node}@22.24.0 better-sqlite3@13.2.0"
        self.install(f"--ignore-scripts {tools} {CLONE}/dist/sqlite-zfunc-{VERSION}.tgz")

        def run(lines, setting="", succeeds=True):
            program = f"""
                const {{ DatabaseSync }} = require("node:sqlite");
                const Database = require("better-sqlite3");
                const {{ load }} = require("sqlite-zfunc");
                const file = ":memory:";
                const {lines};
                db.exec("{SETUP}");
                console.log(Object.values(db.prepare("{QUERY}").get()).join("|"));"""
            (self.folder / "client.js").write_text(program)
            return self.sh(f"{setting} node_modules/{node}/bin/node client.js", succeeds)

        for client in ("node:sqlite", "better-sqlite3"):
            self.assertEqual(run(client_lines(client)), ANSWER)
            refusal = run(client_lines(client), "ZFUNC_KERNEL=none", succeeds=False)
            self.assertRegex(refusal, "could not be loaded: .*ZFUNC_KERNEL=none")
            self.assertNotIn("another platform", refusal)
        refusal = run("db = new DatabaseSync(file); load(db)", succeeds=False)
        self.assertRegex(refusal, "could not be loaded: .*not allowed.*allowExtension: true")
        self.assertNotIn("another platform", refusal)


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    failed = len(result.failures) + len(result.errors)
    print(f"install: {max(result.testsRun - failed, 0)} passed, {failed} failed")
    sys.exit(failed > 0)
