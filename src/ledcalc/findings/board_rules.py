"""The rules that judge a BOM, a netlist or a board."""

RULES: dict[str, str] = {}
