"""Times replications with JMH, at each vector width that the processor has, beside NumPy."""

from __future__ import annotations

import json
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from timing import BASELINES, PYTHON, java, run, summary

ROUNDS = 5


@dataclass(frozen=True)
class Case:
    """The parameters of BootstrapBenchmark."""

    design: str
    side: int
    scheme: str
    test: str = "lm-error"
    threads: int = 1

    def ours(self, option: str) -> float:
        """Nanoseconds for a unit and replication: the median of one JVM's iterations."""
        values = {"design": self.design, "side": self.side, "scheme": self.scheme.upper(), "test": self.test}
        with tempfile.TemporaryDirectory() as folder:
            results = Path(folder, "results.json")
            run(
                *java("org.openjdk.jmh.Main", *option.split()),
                "BootstrapBenchmark",
                *f"-f 1 -wi 2 -w 1s -i 3 -r 500ms -t {self.threads} -foe true -rf json -rff".split(),
                results,
                *(word for name, value in values.items() for word in ("-p", f"{name}={value}")),
            )
            iterations: list[float] = json.loads(results.read_text())[0]["primaryMetric"]["rawData"][0]
        return statistics.median(iterations) / self.side**2 / self.threads

    def numpy(self) -> float | None:
        if self.test != "lm-error" or self.threads > 1:
            return None
        replications = max(32, 16_000_000 // self.side**2)
        return float(
            run(PYTHON, BASELINES / "numpy_bootstrap.py", self.side, replications, self.scheme, self.design).output
        )


CASES = [
    *(Case("lattice", side, scheme) for scheme in ("rr", "wild") for side in (316, 1000)),
    *(Case("shuffled", 316, scheme) for scheme in ("rr", "wild")),
    Case("lattice", 316, "rr", threads=2),
    Case("lattice", 316, "rr", "default"),
]


def widths() -> dict[str, str]:
    """Each width's option for the JVM."""
    has_both = "avx512f" in Path("/proc/cpuinfo").read_text()
    return {"AVX2": "-XX:UseAVX=2", "AVX-512": "-XX:UseAVX=3"} if has_both else {"native": ""}


def print_table() -> None:
    print(f"ns for a unit and replication: median (range) of {ROUNDS} rounds, and times as fast as NumPy")
    for case in CASES:
        rounds = [(case.numpy(), list(map(case.ours, widths().values()))) for _ in range(ROUNDS)]
        baseline = [first for first, _ in rounds if first is not None]
        cells = [f"NumPy {summary(baseline, 1)}"] if baseline else []
        for column, name in enumerate(widths()):
            ours = [others[column] for _, others in rounds]
            ratio = f", {summary([a / b for a, b in zip(baseline, ours, strict=True)], 1)} times" if baseline else ""
            cells.append(f"{name} {summary(ours)}{ratio}")
        print(
            f"{case.design} {case.side}, {case.scheme}, {case.test}, {case.threads} core:",
            " | ".join(cells),
            flush=True,
        )


def print_refitted() -> None:
    case = Case("lagged", 316, "rr", "lm-error-given-lag")
    for name, option in widths().items():
        print(f"lm-error-given-lag, {name}, ns:", summary([case.ours(option) for _ in range(3)], 0), flush=True)
