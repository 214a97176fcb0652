"""The memory of front and workers over a million small, different questions."""
from daemon_load import Targets, ask_pipelined, support

ROUNDS = 20
QUESTIONS_IN_A_ROUND = 50_000


def main():
    sizes = []
    with Targets() as targets, support.Daemon("--workers", 2) as daemon:
        client = daemon.connect()
        for first in range(0, ROUNDS * QUESTIONS_IN_A_ROUND, QUESTIONS_IN_A_ROUND):
            ask_pipelined(client, range(first, first + QUESTIONS_IN_A_ROUND))
            sizes.append(daemon.resident_mb())
        print(f"MB after each {QUESTIONS_IN_A_ROUND}:", *(f"{size:.0f}" for size in sizes))
        replaced = daemon.metric('upto_worker_restarts_total{reason="grown"}')
        print(f"workers replaced for their size: {replaced:.0f}")
        growth = max(sizes[ROUNDS // 2:]) - max(sizes[:ROUNDS // 2])
        targets.report("the second half's peak above the first's", f"{growth:.1f} MB", "< 5 MB",
                       growth < 5)


if __name__ == "__main__":
    main()
