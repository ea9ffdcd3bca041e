"""Loads a genome with the FASTA recipe, and compares primer hits with those of `seqkit locate`.

Usage: seqkit.py SHELL LIBRARY
"""

import gzip
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GENOME = "/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz"
# 16S primers, and restriction sites and motifs that have many hits and use every code.
PATTERNS = (
    "GTGYCAGCMGCCGCGGTAA GGACTACNVGGGTWTCTAAT CCTACGGGNGGCWGCAG GACTACHVGGGTATCTAATCC"
    " GCCNNNNNGGC RGCGCY GDGCHC CMGCKG GTSACB TTGACANNNNNNNNNNNNNNNNNTAYAAT"
).split()
HITS = """
SELECT strand, pos FROM sequences, (SELECT '+' AS strand UNION ALL SELECT '-'),
  zmatches(bases, CASE strand WHEN '+' THEN '{0}' ELSE zrevcomp('{0}') END, 0, 'iupac');
"""


def run(command, folder, script=""):
    """The lines that a command prints, and the seconds that it takes."""
    start = time.perf_counter()
    done = subprocess.run(
        command, input=script, cwd=folder, capture_output=True, text=True, check=True
    )
    return done.stdout.splitlines(), time.perf_counter() - start


def main():
    shell = [sys.argv[1], "-bail", "-cmd", f".load '{Path(sys.argv[2]).resolve()}'", "genome.db"]
    recipe = (ROOT / "sql/dna_fasta.sql").read_text()
    recipe = recipe[recipe.index("CREATE TEMP TABLE") : recipe.index("SELECT * FROM sequences")]
    failed = hits = our_time = their_time = 0
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "input.fasta").write_bytes(gzip.decompress(Path(GENOME).read_bytes()))
        run(shell, folder, recipe)
        for pattern in PATTERNS:
            ours, seconds = run(shell, folder, HITS.format(pattern))
            our_time += seconds
            lines, seconds = run(["seqkit", "locate", "-d", "-p", pattern, "input.fasta"], folder)
            their_time += seconds
            theirs = ["|".join(line.split("\t")[3:5]) for line in lines[1:]]
            hits += len(theirs)
            if sorted(ours) != sorted(theirs):
                failed += 1
                print(f"FAILED: {pattern} has {len(ours)} hits, and {len(theirs)} in seqkit")
    failed += hits < 10_000
    print(f"{hits} hits in {our_time:.2f} s; seqkit takes {their_time:.2f} s")
    print(f"seqkit: {len(PATTERNS) + 1 - failed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
