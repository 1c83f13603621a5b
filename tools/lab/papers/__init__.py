"""One module for each paper. Its `tables` measures the library and judges the paper's claims, and
its docstring is printed ahead of them."""

from . import bilbao, earlevel, esqueda, pekonen, vicanek

PAPERS = {
    "vicanek": vicanek,
    "bilbao": bilbao,
    "esqueda": esqueda,
    "pekonen": pekonen,
    "earlevel": earlevel,
}
