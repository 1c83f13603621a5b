"""What the build derived for each shaper."""

import pickle

from gen.verify.design import ShaperDesign

from .library import BUILD


def design_of(shaper: str) -> ShaperDesign:
    design: ShaperDesign = pickle.loads((BUILD / "design" / f"{shaper}.shaper").read_bytes())
    return design
