"""Answer the queue's cases in quick succession, and time the desk. It changes the catalog: give it a copy.

python benchmarks/desk.py CATALOG [ANSWERS]
"""

import html
import re
import secrets
import statistics
import sys
import time

from fastapi.testclient import TestClient

from frbr import Catalog
from frbr.server.desk.app import create_desk
from frbr.server.desk.guard import Token

OWN = "http://127.0.0.1:8001"
PAUSE = 1.0  # between answers


def overruling_answer(page):
    """That of the first case which regroups its records, since that is the slower one."""
    case = page.partition("</article>")[0]
    name = "different" if "now one work" in case else "same"
    return html.unescape(re.search(rf'class="{name}"[^>]*data-proposal="([^"]+)"', case)[1])


def main(directory, answers=30):
    token, given = Token("benchmark"), {}
    times = {"Fetching the next five cases": [], "Acknowledging": [], "Until the pages show it": []}
    fetching, acknowledging, showing = times.values()
    with TestClient(create_desk(Catalog(directory), token), OWN, headers={"Origin": OWN}) as client:
        client.get(token.link(""))
        refused, next_answer, processor = 0, 0.0, time.process_time()
        while len(showing) < answers:
            if len(fetching) < answers and time.monotonic() >= next_answer:
                start = time.monotonic()
                proposal = overruling_answer(client.get("/desk/cases").text)
                fetching.append(time.monotonic() - start)
                given[key := secrets.token_hex(8)] = time.monotonic()
                client.post("/desk/decide", data={"proposal": proposal, "key": key}).raise_for_status()
                acknowledging.append(time.monotonic() - given[key])
                next_answer = start + PAUSE
            over = client.get("/desk/status", params={"keys": " ".join(given)}).json()["over"]
            showing += [time.monotonic() - given.pop(key) for key in over]
            refused += sum(map(bool, over.values()))
            time.sleep(0.2)
    for name, seconds in times.items():
        print(f"{name}: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")
    each = (time.process_time() - processor) / answers
    print(f"{answers} answers, {refused} not applied, {each:.2f} s of processor time for each")


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
