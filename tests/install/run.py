"""Installs zfunc in each documented way, outside the checkout, and runs docs/install.md's programs.

The checkout's files are first committed to a scratch repository, as a clean clone would have them.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.search(r'ZFUNC_VERSION "(.*)"', (ROOT / "ext/zfunc.h").read_text())[1]
SCRATCH = Path(tempfile.mkdtemp(prefix="zfunc-install-"))
CLONE = SCRATCH / "zfunc"
QUERY = (
    "SELECT zcount('banana', 'ana'), zfind_near('banana', 'nan'), max(pos), zfunc_version()"
    " FROM zmatches('banana', 'ana')"
)
ANSWER = f"2|1|4|{VERSION}\n"
# What an outer make passes down must not reach the builds here.
ENVIRONMENT = {k: v for k, v in os.environ.items() if not re.match("MAKE|MFLAGS|ZFUNC_", k)}


def sh(command, cwd, succeeds=True):
    done = subprocess.run(
        command, shell=True, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True, check=False
    )
    assert (done.returncode == 0) == succeeds, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout if succeeds else done.stderr


def setUpModule():
    for name in sh("git ls-files --cached --others --exclude-standard", ROOT).splitlines():
        if (ROOT / name).exists():
            (CLONE / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, CLONE / name)
    sh("git init -q && git add . && git -c user.name=test -c user.email= commit -qm test", CLONE)
    sh("make -j2 dist", CLONE)


def tearDownModule():
    shutil.rmtree(SCRATCH)


class InstallCase(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(dir=SCRATCH))

    def sh(self, command, succeeds=True):
        return sh(command, self.folder, succeeds)

    def write_example(self, language, name):
        """Saves the manual's program, and returns the output that its comments promise."""
        manual = (ROOT / "docs/install.md").read_text()
        (program,) = re.findall(rf"^```{language}\n(.*?)^```", manual, re.M | re.S)
        (self.folder / name).write_text(program)
        return "".join(re.findall(r"--> (.*\n)", program))

    def assert_shell_loads(self, library):
        self.assertEqual(self.sh(f"sqlite3 -cmd '.load {library}' :memory: \"{QUERY}\""), ANSWER)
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
        self.assertRegex(commands, r"clang .*-DCPP_FLAG -DC_FLAG -c")
        self.assertRegex(commands, r"clang -shared .*-Lld_flag")
        self.assertRegex(self.sh(f"make -C {CLONE} help"), r"\n  uninstall +remove")

    def test_make_names_what_is_missing(self):
        make = f"make -C {CLONE} BUILD={self.folder}"
        self.assertIn("needs a C compiler", self.sh(f"{make} CC=no-such-cc", succeeds=False))
        self.assertIn("libsqlite3-dev", self.sh(f"{make} CPPFLAGS=-nostdinc", succeeds=False))


class Amalgamation(InstallCase):
    def setUp(self):
        super().setUp()
        self.sh(f"tar --strip-components=1 -xf {CLONE}/dist/zfunc-{VERSION}-amalgamation.tar.gz")

    def test_loadable(self):
        self.sh("cc -O2 -fPIC -shared zfunc.c -o zfunc.so")
        self.assert_shell_loads("./zfunc.so")
        best = self.sh(f"sqlite3 -cmd '.load {CLONE}/zfunc' :memory: 'SELECT zfunc_kernel()'")
        self.sh(f"{sys.executable} -B {ROOT}/tests/run_sql.py --load zfunc.so --expect {best}")

    def test_linked_in(self):
        expected = self.write_example("c", "app.c")
        self.sh("cc -I. -DSQLITE_CORE app.c zfunc.c -lsqlite3")
        self.assertEqual(self.sh("./a.out"), expected)

    def test_auto_extension_in_the_newest_sqlite(self):
        headers = ROOT / "build/fetched/better-sqlite3/deps/sqlite3"
        shell = ROOT / "build/fetched/sqlite-autoconf-3310100/shell.c"
        self.sh(f"cc -w -DUSE_SYSTEM_SQLITE=1 -DSQLITE_SHELL_INIT_PROC=register_zfunc -c {shell}")
        objects = f"{ROOT}/tests/install/auto_extension.c shell.o {ROOT}/build/sqlite/native/new.o"
        self.sh(f"cc -Os -DSQLITE_CORE -I. -I{headers} zfunc.c {objects} -lm -o shell")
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
        sh(f'{sys.executable} -B -c "{code}"', CLONE / "ext/python")
        self.install(f"sqlite_zfunc-{VERSION}.tar.gz")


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

        library.write_bytes(b"built for something else")
        self.assertIn("build.js", self.sh("node app.mjs", succeeds=False))
        library.unlink()
        advice = self.sh("node app.mjs", succeeds=False)
        self.sh(re.search(r'run: (node ".*/build.js")', advice)[1])
        self.assertEqual(self.sh("node app.mjs"), self.expected)

    def test_git(self):
        self.install(f"git+file://{CLONE}")


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    failed = len(result.failures) + len(result.errors)
    print(f"install: {max(result.testsRun - failed, 0)} passed, {failed} failed")
    sys.exit(failed > 0)
