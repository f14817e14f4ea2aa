- id: ledcalc-check
  name: ledcalc check
  description: Check the LED drivers on boards, netlists and BOMs against their designs.
  entry: ledcalc check
  language: python
  files: '(\.kicad_pcb|ledcalc\.toml)$'
  # One run must see a design together with its board.
  require_serial: true
