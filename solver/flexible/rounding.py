"""From an LP's fractions of people to whole ones that make enough, by changing one or two people at a time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.control import Control

Array = NDArray[Any]
MOST_PAIRED = 160  # of the changes that the prices like best


def rounded(
    fractions: Array,
    sizes: Array,
    allowed: Array,
    costs: Array,
    made: Array,
    needs: Array,
    prices: Array,
    control: Control,
) -> Array | None:
    """Counts by group and block, or None if it finds none that make enough."""
    counts = np.floor(fractions + 1e-6).astype(np.int64)
    counts = np.column_stack([counts, sizes - counts.sum(axis=1)])  # the last block is a day off
    allowed = np.pad(allowed, [(0, 0), (0, 1)], constant_values=True)
    costs, made = np.pad(costs, [(0, 0), (0, 1)]), np.pad(made, [(0, 0), (0, 1), (0, 0)])
    while control.left:
        surplus = np.einsum("gb,gbs->s", counts, made) - needs
        group, old, new = np.nonzero(
            (counts > 0)[:, :, None] & allowed[:, None, :] & ~np.eye(counts.shape[1], dtype=bool)
        )
        dearer, more = costs[group, new] - costs[group, old], made[group, new] - made[group, old]
        if short := int(np.maximum(0, -surplus).sum()):
            gained = short - np.maximum(0, -surplus - more).sum(axis=1)
            if not (gained > 0).any():
                return None
            chosen = [np.where(gained > 0, dearer / np.maximum(1, gained), np.inf).argmin()]
        else:
            best = np.argsort(dearer - more @ prices)[:MOST_PAIRED]
            source = (group * counts.shape[1] + old)[best]
            apart = (source[:, None] != source) | (counts[group, old][best] > 1)
            for shift, spare in enumerate(surplus):
                apart &= more[best, shift, None] + more[best, shift] >= -spare
            pairs = np.where(apart, dearer[best, None] + dearer[best], 0)
            singles = np.where((more >= -surplus).all(axis=1), dearer, 0)
            if min(pairs.min(initial=0), singles.min(initial=0)) >= 0:
                return counts[:, :-1]
            paired = pairs.min() < singles.min()
            chosen = list(best[list(divmod(pairs.argmin(), len(best)))]) if paired else [singles.argmin()]
        for each in chosen:
            counts[group[each], old[each]] -= 1
            counts[group[each], new[each]] += 1
    return None
