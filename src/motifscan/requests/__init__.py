"""What a user asks for: one frozen dataclass for each command.

A request holds the command's options as they were given, with their defaults. Its `check` refuses
wrong values and options that do not go together. Its properties give the values that had to be
parsed, such as a size written 64K. A request reads no file. It travels whole from the command line
or a public function, through the pipeline, to the job that is made from it.
"""
