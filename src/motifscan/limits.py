"""The stated limits. Input past one is refused with its figure; docs/commands.md lists them."""

PATTERN_SPAN = 10_000
PROBES = 4_000_000  # alternatives of all patterns, on all strands searched
MISMATCHES = 250
MAX_GAP = 10_000
MATRIX_WIDTH = 1_000
LOCUS_TRACT = 60_000
HEADER_BYTES = 1 << 20
BYTES_WITHOUT_BASES = 1 << 23
WORKERS = 4096
LARGEST_K = 32
LARGEST_LISTED_K = 12  # for listing absent k-mers too
LARGEST_WIDE_K = 8  # for a column for each k-mer
NESTED_GROUPS = 20
AUTOMATON_STEPS = 200_000  # a pattern's letters with its counts written out, and their links
SHEET_BYTES = 1 << 30
WORKBOOK_BYTES = 1 << 27  # unpacked
SMALL_FORMAT_BYTES = 1 << 28  # of the formats that are read whole
GAP_BASES = 1 << 27  # that the gap lines of one chunk stand for
READ_BYTES = 1 << 28  # of one record of a BAM or SAM file
TANDEM_PERIOD = 2000
PRODUCT_SIZE = 100_000  # of pcr
FLANKS = 100_000  # bases on each side of a row
SHUFFLED_BASES = 200_000_000  # which --enrichment holds, to make its own control
LOCI = 10_000
