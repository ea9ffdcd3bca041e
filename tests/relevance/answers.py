"""What an engine answers to a query, and the files that keep the peers' answers between runs."""

import json
import sys
from typing import NamedTuple

from corpus import digest

PAGE = 10


class Answer(NamedTuple):
    first_ids: list[int]  # the best PAGE, ties by id
    rows: int  # how many match in all


def read_kept(path):
    """Skips a line that an interrupted run left unfinished."""
    lines = path.read_text().splitlines() if path.exists() else []
    records = (json.loads(line) for line in lines if line.endswith("}"))
    return {record["query"]: Answer(*record["answer"]) for record in records}


def kept_answers(peer, collection, texts, folder):
    """Asks the peer only what it has not answered on these documents with this set-up."""
    key = digest(collection.documents, peer.setup)
    path = folder / "answers" / f"{collection.name}-{peer.name}-{key}.jsonl"
    kept = read_kept(path)
    missing = [text for text in dict.fromkeys(texts) if text not in kept]
    if missing:
        print(f"{collection.name}: asking {peer.name} {len(missing)} queries", file=sys.stderr)
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a") as file, peer.open(collection) as ask:
            print(file=file)  # ends any unfinished line
            for text in missing:
                kept[text] = ask(text)
                print(json.dumps({"query": text, "answer": kept[text]}), file=file, flush=True)
    return [kept[text] for text in texts]
