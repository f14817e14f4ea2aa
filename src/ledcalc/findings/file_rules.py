"""The rules that judge how a BOM, a netlist or a board is written."""

RULES = {
    "ref-duplicate": "Two listings or two fitted footprints have the same designator",
    "fitting-ambiguous": "A mark does not make clear whether a component is fitted",
    "columns-guessed": "A BOM's headings are not known, so its columns are taken by their content",
    "row-unread": "A BOM's row gives no designator, or not as many as its quantity",
    "order-conflict": "Two different values have the same order number",
}
