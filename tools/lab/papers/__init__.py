"""One module for each paper. Its `tables` measures the library, and judges the paper's claims."""

from . import bilbao, earlevel, esqueda, pekonen, vicanek

PAPERS = {
    "vicanek": vicanek.tables,
    "bilbao": bilbao.tables,
    "esqueda": esqueda.tables,
    "pekonen": pekonen.tables,
    "earlevel": earlevel.tables,
}
