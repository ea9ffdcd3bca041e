"""Made-up log lines, paths and URLs, in which rows share long stretches as real ones do."""

import random

RESOURCES = "users orders invoices sessions products reports payments attachments".split()
AGENTS = ("Mozilla/5.0 (X11; Linux x86_64)", "curl/7.88.1", "okhttp/4.12.0", "python-requests/2.28")
MESSAGES = (
    "INFO  connection accepted from {host} on port {number}",
    "INFO  request {id} for {resource} completed in {number} ms",
    "INFO  scheduled maintenance of {resource} finished, {number} rows were removed",
    "DEBUG cache lookup for key {resource}:{id} returned nothing",
    "DEBUG transaction {id} committed after {number} statements",
    "WARN  slow query on table {resource} took {number} ms, exceeding the threshold",
    "WARN  authentication failed for account {id} from {host}, invalid password",
    "ERROR connection to database replica {host} timed out after {number} ms, retrying",
    '{host} "GET /api/v2/{resource}/{id} HTTP/1.1" 200 {number} "{agent}"',
    '{host} "POST /api/v2/{resource} HTTP/1.1" 201 {number} "{agent}"',
)
# Each has 50 characters, which ten digits follow.
SHARED_STARTS = (
    "https://shop.example.org/catalogue/garden/item?id=",
    "/var/lib/backup/snapshots/daily/customer-data/img-",
    "INFO scheduler: finished the nightly export, job #",
)


def log_lines(total_size):
    chance = random.Random("logs")
    weights = [20, 20, 1, 10, 10, 2, 1, 0.2, 25, 8]
    for second in range(total_size // 100):
        message = chance.choices(MESSAGES, weights)[0].format(
            host=f"192.0.2.{chance.randrange(256)}",
            number=chance.randrange(10_000),
            id=f"{chance.getrandbits(48):012x}",
            resource=chance.choice(RESOURCES),
            agent=chance.choice(AGENTS),
        )
        clock = f"{second // 3600 % 24:02}:{second // 60 % 60:02}:{second % 60:02}"
        yield f"2026-03-{second // 86400 + 1:02}T{clock}.{chance.randrange(1000):03}Z {message}"


def lines_sharing(start, total_size):
    chance = random.Random(start)
    for _ in range(total_size // 90):
        yield f"{chance.getrandbits(64):016x} {start}{chance.randrange(10**10):010} took 12 ms"
