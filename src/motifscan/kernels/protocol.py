"""Constants that kernels share with their callers. This module does not import Numba."""

FULL = -1

# fasta.decode: the words of its state, what the line that it starts in has held, and its results.
READ, WRITTEN, RECORDS, NAME_BYTES, GAPS = range(5)
LINE_BLANK, LINE_LETTERS, LINE_IGNORED = range(3)
DONE, AT_HEADER, LONG_HEADER, BAD_BYTE, QUESTION = range(5)
WHOLE_NAMES, DEGAP, STOP_AT_QUESTION = 1, 2, 4  # the bits of its `options`

# fastq.to_fasta: the words of its state, the places in a read, and its faults.
PLACE, READS, UNSCORED, LINE_OPEN = range(4)
BETWEEN_READS, TITLE, SEQUENCE, PLUS, QUALITY = range(5)
NO_TITLE, NO_PLUS, LONG_QUALITY, NOT_TEXT = range(-1, -5, -1)
BAD_RECORD = -1  # the fault of the kernels in reads.py, whose state is READ and READS

# An engine's candidate is start << PROBE_BITS | probe.
PROBE_BITS = 24

# Columns of the table of seeds.
SEED_PROBE, SEED_OFFSET, SEED_SLACK, SEED_FIRST, SEED_LENGTH, SEED_WORDS, SEED_COLUMNS = range(7)
LANES = 16  # streams that an automaton walks at once

COUNTER_BITS = 5  # of the BAP4Bit word
MAY_END = 128  # in its skip table: these three letters fit the end of the pattern

SMEAR = -1  # bitplane.find: a step that widens by a gap, in place of a plane's number
HOPELESS = 255  # matrix.find: a sum of penalties that no hit has

# Columns of a table of runs. NOTE is the job's own.
SEGMENT, KIND, START, STOP, NOTE, RUN_COLUMNS = range(6)
# Further columns of a table of tracts, whose NOTE is their first run.
COPIES, LONGEST, LAST_RUN, TRACT_COLUMNS = range(RUN_COLUMNS, RUN_COLUMNS + 4)
# Columns of the table that describes each kind of run.
UNIT_LENGTH, LANE_STEP, FIRST_LANE, KIND_COLUMNS = range(4)
# What runs.summarise keeps for each record and kind.
OCCURRENCES, BEST_COPIES, BEST_START, SUMMARY_WORDS = range(4)

LOOK_BEYOND = 9  # bases that must follow an inexact flank of a locus, and not be its repeat
UNCLOSED = 3  # short_flanks.close: in place of the mismatches, where the repeat outlasts the record

# rows.render: the kinds of field, and the words that describe one.
INTEGER, LABEL, TEXT, KMER, HUNDREDTHS, SCIENTIFIC, SIGNED, TENTHS, NOTHING = range(9)
FIELD_KIND, FIELD_ARRAY, FIELD_ARGUMENT, LEAD, LEAD_LENGTH, FIELD_WORDS = range(6)
FIELD_BYTES = 48  # the most that a field takes up, the text of a label aside
HOLE, HOLE_WIDTH = LEAD, LEAD_LENGTH  # in even_rows.py
CONSTANT, UNEVEN = -1, -2  # in place of a width

ACCEPT = 0  # expressions.verify: the state in which a hit ends

SUPPLEMENTARY_MARK = 0x7F  # after the name of a supplementary record; SAM allows it in no name

# flanks.find_anchors: the columns of the table of flanks, and the ways in which one must match.
(
    FLANK_KIND,
    FLANK_CLOSES,
    FLANK_LENGTH,
    FLANK_RULE,
    FLANK_PERIOD,
    FIRST_PARTNER,
    LAST_PARTNER,
    FLANK_COLUMNS,
) = range(8)
INNER_IS_ENOUGH, WHOLE, EVERY_PART, EXACT, EXACT_ALONE = range(5)
WINDOW, FLANK_WINDOWS = 32, 7  # a flank is compared in windows of so many bases
TOLD_APART = 64  # for so many of its first bases, a flank's differences from the repeat are listed
FLANK_REACH = 300  # from a tract, the furthest that its flank is looked at
# The columns of the table of anchors, which starts with SEGMENT and KIND.
BORDER, CLOSES, COMPARED, EDITS, RULE, EXTENT, ANCHOR_COLUMNS = range(2, 9)

# Further columns of a table of tracts at loci. NOTE is where a tract's codes start in `letters`.
(
    FOUND_BY,  # one of the four below, the surest first
    MERIT,  # among those found alike: the lower, the surer
    OPEN_SIDE,  # 0, or the side at which the read ends in the tract: 1 its start, 2 its end
    FLANK_BASES,  # compared, on both sides
    FLANK_EDITS,
    NEEDS_MOTIF,  # whether its flanks are too short to be trusted on their own
    PURE,  # copies in the longest run of the unit
    TRUE_LENGTH,  # without the errors of the read
    PATHOGENIC_BASES,
    KNOWN_BASES,  # in runs of any of the locus's motifs
    MAIN_MOTIF,  # or -1
    LOCUS_COLUMNS,
) = range(RUN_COLUMNS, RUN_COLUMNS + 12)
BY_LONG_FLANKS, BY_SHORT_FLANKS, BY_ONE_LONG_FLANK, BY_ONE_SHORT_FLANK = range(4)
# motif_runs.decompose: the columns of the table of motifs, and where in a tract a motif may stand.
MOTIF_FIRST, MOTIF_LENGTH, MOTIF_LAYER, MOTIF_WEIGHT, MOTIF_COLUMNS = range(5)
BEFORE_TRACT, IN_TRACT, AFTER_TRACT = range(3)
FULL_WEIGHT = 600

# A tandem repeat with errors is a run (KIND is its period, or its probe's rank; NOTE is where its
# unit is kept) with more columns. PHASE is the place in the unit at which it ends.
PERIOD, SCORE, MATCHES, UNIT_BASES, PHASE, IS_OPEN, TANDEM_COLUMNS = range(
    RUN_COLUMNS, RUN_COLUMNS + 7
)
BAND = 48  # cells in a wave of the alignment
BARRIER = 16  # stands for any code but A, C, G and T, and ends a tract
TANDEM_SEED = 7  # bases
MATCH_GAIN, ERROR_COST = 2, 7

EDIT_BITS, PROBE_SHIFT = 8, 40  # of a start within so many edits: see kernels/myers.py
