"""The steps that Ninja runs. Designs are kept apart from their C, so that a change to a template
fits nothing again, and a file that comes out the same is left untouched."""

import pickle
import sys
from pathlib import Path
from typing import Any

from .backend import reference
from .backend.catalog import catalog_files
from .backend.isas import known_isas
from .backend.render import Files
from .backend.shaper_files import shaper_files
from .backend.shared_files import OSCILLATORS, Contents, shared_files
from .errors import GeneratorError
from .filters.chains import FACTORS, FILTERS, design_chains
from .frontend.shaper import load
from .methods import all_methods
from .verify.design import design_shaper


def _update(path: Path, data: bytes) -> None:
    if not path.exists() or path.read_bytes() != data:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(path.name + ".part")
        draft.write_bytes(data)
        draft.replace(path)


def _stored(path: str) -> Any:
    return pickle.loads(Path(path).read_bytes())  # the build's own intermediate file


def run(step: str, out: Path, inputs: list[str]) -> None:
    isas = list(known_isas().values())
    files: Files = {}
    if step == "design-shaper":
        design = design_shaper(load(Path(inputs[0])), all_methods())
        print(design.report())
        _update(out, pickle.dumps(design))
    elif step == "design-filters":
        _update(out, pickle.dumps(design_chains(all_methods(), list(FACTORS), list(FILTERS))))
    elif step == "render-shaper":
        design = _stored(inputs[0])
        files = shaper_files(design, isas, list(FACTORS), fixed_names=True)
        files |= reference.shaper_files(design)
    elif step == "render-stages":
        contents = Contents(all_methods(), list(FACTORS), True, list(OSCILLATORS), True, True)
        files = shared_files(_stored(inputs[0]), isas, contents)
    else:
        designs = list(map(_stored, inputs[1:]))
        files = catalog_files(designs, isas)
        files |= reference.index_files([design.shaper for design in designs], _stored(inputs[0]))
    for name, content in files.items():
        _update(out / name, content.encode())


if __name__ == "__main__":
    try:
        run(sys.argv[1], Path(sys.argv[2]), sys.argv[3:])
    except GeneratorError as error:
        sys.exit(f"error: {error}")
