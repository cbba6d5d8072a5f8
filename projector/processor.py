"""Chooses the build of polars that suits this processor."""

import os
import platform


def choose_polars_build() -> None:
    """Call it before polars is first imported.

    We install two builds, and polars then takes the slower one, which runs without AVX2, unless it is told otherwise.
    """
    if _runs_the_fast_build():
        os.environ.setdefault("POLARS_PREFER_PKG", "32")  # "32" is polars's name for its usual build


def _runs_the_fast_build() -> bool:
    if platform.machine().lower() in ("arm64", "aarch64") and os.name != "nt":  # Windows on ARM may emulate x86
        return True
    import numpy as np

    # numpy has asked the processor itself. From numpy 2.4 on, AVX2 and FMA3 go by the name of their level.
    simd = np.show_config(mode="dicts").get("SIMD Extensions", {})
    found = {*simd.get("baseline", ()), *simd.get("found", ())}
    return "X86_V3" in found or {"AVX2", "FMA3"} <= found
