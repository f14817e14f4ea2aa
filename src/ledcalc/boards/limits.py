"""The most that is read. Each is far above a real board, and bounds time and memory."""

FILE_BYTES = 100_000_000
TABLE_BYTES = 20_000_000  # of a BOM's text, in a text file or in a workbook's cells
UNPACKED_BYTES = 100_000_000  # of a zipped workbook
WORKBOOK_MEMORY = 500_000_000
WORKBOOK_SECONDS = 20
ROWS = 200_000
CELLS = 2_000_000
COMPONENTS = 100_000
DRIVERS = 1000
OPEN_DRIVERS = 100  # whose LEDs or supply are not known, summed over the variants
VARIANTS = 100
BUILT = 2_000_000  # components, summed over the variants
RANGE = 10_000
DEPTH = 100
ENTRIES = 1_000_000  # the names, values and pins that are kept from a netlist or a board
CIRCUIT_NETS = 1000  # that one search from a driver's pin reaches
SOLVER_STEPS = 500_000  # for all the drivers and variants of a file; about a second
DRIVER_STEPS = 4000  # more, for each driver of each variant
