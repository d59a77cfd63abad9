"""python -m validation.flashes [--flashes N] [--seed S] [--models NAME ...]"""

import argparse
import math
from collections import Counter

from tqdm import tqdm

from hardcore_plugins import list_models

from .survey import BATCH_SIZE, run_batch


def main() -> int:
    parser = argparse.ArgumentParser(description="Seeded random flashes against a slow stability search.")
    parser.add_argument("--flashes", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0, help="the first batch's seed")
    parser.add_argument("--models", nargs="+", default=list_models())
    args = parser.parse_args()
    seeds = range(args.seed, args.seed + math.ceil(args.flashes / BATCH_SIZE / len(args.models)))
    totals = {model: Counter() for model in args.models}
    for seed, model in tqdm([(seed, model) for seed in seeds for model in args.models], disable=None):
        counts, lines = run_batch(model, seed)
        totals[model].update(counts)
        for line in lines:
            tqdm.write(line)
    totals["All"] = sum(totals.values(), Counter())
    print("| Model | " + " | ".join(counts) + " |\n|---" + "|--:" * len(counts) + "|")
    for model, total in totals.items():
        print(f"| {model} | " + " | ".join(str(total[name]) for name in counts) + " |")
    return int(totals["All"]["wrong"] > 0)


raise SystemExit(main())
