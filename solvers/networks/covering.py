"""A local search for instances with nothing to spend, where only the sites matter."""

import random

import numpy as np

from solvers.common.clock import Clock
from solvers.common.indexed import Indexed
from solvers.networks.plans import Plan

MOST_NODES = 2_000
_PATIENCE = 120


def covering_plan(network: Indexed, covers: list[list[int]], clock: Clock) -> Plan:
    """Swap one site at a time to reach an uncovered node.

    A node counts for more the longer it stays uncovered, which leads out of local optima.
    """
    count, draw = len(covers), random.Random(0)
    reaches = np.zeros((count, count), np.float32)
    for site, nodes in enumerate(covers):
        reaches[site, nodes] = 1
    heaviest = max(network.weights) or 1
    weight = np.array([w / heaviest for w in network.weights], np.float32)

    sites: list[int] = []
    times = np.zeros(count, np.float32)
    while len(sites) < network.instance.facilities and not (sites and clock.left() < 0):
        gain = reaches @ (weight * (times == 0))
        gain[sites] = -1
        sites.append(int(gain.argmax()))
        times += reaches[sites[-1]]

    best, least_missed, urgency, newest = list(sites), np.inf, weight.copy(), 0
    stale = 0
    while stale < _PATIENCE:
        stale += 1
        bare = np.flatnonzero((times == 0) & (weight > 0))
        if (missed := weight[bare].sum()) < least_missed:
            best, least_missed, stale = list(sites), missed, 0
        if not len(bare) or clock.left() < 0:
            break
        comers = np.flatnonzero(reaches[:, draw.choice(bare.tolist())])
        kept_alone = reaches[sites] * (urgency * (times == 1))
        gain = reaches[comers] @ (urgency * (times == 0))
        change = gain[:, None] + reaches[comers] @ kept_alone.T - kept_alone.sum(axis=1)
        if len(sites) > 1:
            change[:, newest] = -np.inf  # Or the last swap would simply be undone.
        comer, newest = divmod(int(change.argmax()), len(sites))
        times += reaches[comers[comer]] - reaches[sites[newest]]
        sites[newest] = int(comers[comer])
        urgency += weight * (times == 0)
    return Plan.weighed(network, best, {})
