"""The engines and output formats by name. The command line reads this without loading NumPy."""

ENGINES = {  # name: class in engines/
    "bitplane": "bitplane.Bitplane",
    "bap4bit": "bap4bit.Bap4Bit",
    "kmp": "kmp.Kmp",
    "dfa": "dfa.Dfa",
    "coex": "coex.Coex",
}

FORMATS = {  # module in writers/: the file endings that choose it
    "tsv": (".tsv",),
    "jsonl": (".jsonl",),
    "bed": (".bed",),
    "gff": (".gff", ".gff3"),
}

STRANDS = {"both": (0, 1), "forward": (0,), "reverse": (1,)}  # 1 is the minus strand
