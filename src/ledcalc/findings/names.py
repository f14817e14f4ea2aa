"""Every rule's name and meaning. Users waive rules by name, so a released name never changes."""

from ledcalc.findings import board_rules, capture_rules, design_rules, file_rules

RULES = design_rules.RULES | board_rules.RULES | file_rules.RULES | capture_rules.RULES
