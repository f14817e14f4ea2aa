- id: ledcalc-check
  name: ledcalc check
  description: Check the LED drivers on boards, netlists and BOMs against their designs.
  entry: ledcalc check
  language: python
  files: '(\.kicad_pcb|ledcalc\.toml)$'
  # One run must see a design together with its board.
  require_serial: true
- id: ledcalc
  name: ledcalc
  description: Check the boards that ledcalc.toml names against its designs.
  entry: ledcalc check
  language: python
  pass_filenames: false
  # The design may name a board, a curve or a part file with any name.
  always_run: true
