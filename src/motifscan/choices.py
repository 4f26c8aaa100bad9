"""The engines and output formats by name. The command line reads this without loading NumPy."""

ENGINES = {  # name: class in engines/
    "bitplane": "bitplane.Bitplane",
    "bap4bit": "bap4bit.Bap4Bit",
    "kmp": "kmp.Kmp",
    "dfa": "dfa.Dfa",
    "coex": "coex.Coex",
    "halves": "halves.Halves",
}

OUTPUT_FORMATS = {  # name: module in writers/
    "tsv": "tsv",
    "csv": "csv",
    "jsonl": "jsonl",
    "bed": "bed",
    "gff3": "gff",
    "gff": "gff",
    "fasta": "fasta",
    "bedgraph": "bedgraph",
    "vcf": "vcf",
    "fimo": "fimo",
    "trf": "trf",
}
# The endings that choose a format. Any other means TSV, and users' scripts rely on that.
ENDINGS = {".jsonl": "jsonl", ".bed": "bed", ".gff": "gff", ".gff3": "gff"}

STRANDS = {"both": (0, 1), "forward": (0,), "reverse": (1,)}  # 1 is the minus strand
