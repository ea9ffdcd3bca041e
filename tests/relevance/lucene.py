"""Runs Lucene.java, for the judged collections and for the benchmark."""

import contextlib
import subprocess
from pathlib import Path

SOURCE = Path(__file__).resolve().with_name("Lucene.java")
JARS = "/usr/share/java"
# Those of lucene-analyzers-common, by the language's code, which is also their package.
LANGUAGES = dict(
    pair.split(":")
    for pair in """
    ar:Arabic bg:Bulgarian bn:Bengali ca:Catalan da:Danish de:German el:Greek en:English es:Spanish
    et:Estonian eu:Basque fa:Persian fi:Finnish fr:French ga:Irish gl:Galician hi:Hindi
    hu:Hungarian hy:Armenian id:Indonesian it:Italian lt:Lithuanian lv:Latvian nl:Dutch
    no:Norwegian pt:Portuguese ro:Romanian ru:Russian sv:Swedish th:Thai tr:Turkish
    """.split()
)
ANALYZERS = {
    **{code: f"{code}.{name}Analyzer" for code, name in LANGUAGES.items()},
    **dict.fromkeys(("zh", "ja", "ko"), "cjk.CJKAnalyzer"),
    "cs": "cz.CzechAnalyzer",
    "nb": "no.NorwegianAnalyzer",
    "pl": "pl.PolishAnalyzer",
}


def jar(name):
    return max(Path(JARS).glob(f"lucene-{name}-8.*.jar"))


def version():
    return jar("core").stem.rpartition("-")[2]


def analyzer(language):
    return ANALYZERS.get(language, "standard.StandardAnalyzer")


@contextlib.contextmanager
def running(job, folder, language):
    jars = ":".join(str(jar(name)) for name in ("core", "analyzers-common", "analyzers-stempel"))
    command = ["java", "-cp", jars, SOURCE, job, folder, analyzer(language)]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8") as java:
        yield java  # it ends with its input
    if java.returncode != 0:
        raise RuntimeError(f"Lucene failed: {job} in {folder}")


def one_line(value):
    return " ".join(str(value).split())


def build_index(folder, language, rows):
    with running("index", folder, language) as java:
        java.stdin.writelines("\t".join(map(one_line, row)) + "\n" for row in rows)


@contextlib.contextmanager
def searcher(folder, language, is_fuzzy=False):
    """Gives a function from a query to its first ten ids, the rows counted and the seconds."""

    def search(text):
        print(one_line(text), file=java.stdin, flush=True)
        line = java.stdout.readline()
        if not line:
            raise RuntimeError(f"Lucene failed on {text!r}")
        nanoseconds, rows, *ids = map(int, line.split())
        return ids, rows, nanoseconds / 1e9

    with running("fuzzy" if is_fuzzy else "plain", folder, language) as java:
        yield search
