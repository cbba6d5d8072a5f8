"""Stover's 1998 revision: TFR = PF x Cx x Ci x Ca x Cu x Cf. docs/reference/methods.md says what was checked."""

import numpy as np

from projector.model import constants
from projector.model.arrays import Array


def sexual_activity_index(sexually_active_pct: Array) -> Array:
    """Cx: the share of women who are sexually active, pregnant or abstaining after a birth."""
    return sexually_active_pct / 100


def infecundity_index(infecund_pct: Array) -> Array:
    """Cf."""
    return 1 - infecund_pct / 100


def net_use(prevalence_pct: Array, redundant_use_pct: Array, effectiveness: Array) -> Array:
    """u e, from 0 to 1, without the use that overlaps with infecundity or amenorrhoea."""
    return np.maximum(prevalence_pct - redundant_use_pct, 0) * effectiveness / 100


def contraception_index(net_effective_use: Array) -> Array:
    """Cu = 1 - u e. It needs no sterility correction, since infecundity has its own index."""
    return 1 - net_effective_use


def implied_effectiveness(index: Array, prevalence_pct: Array, redundant_use_pct: Array) -> Array:
    return 100 * (1 - index) / np.maximum(prevalence_pct - redundant_use_pct, 0)


def births_averted_per_abortion(index: Array) -> Array:
    """b = 0.4 (1 + u e), where u e = 1 - Cu."""
    return constants.BIRTHS_AVERTED_PER_ABORTION * (2 - index)
