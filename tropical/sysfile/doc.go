// Package sysfile reads tropical systems and matrices in the forms that people
// have them in, and writes them so that they read back the same.
//
// [ParseSystem] takes a system as one writes it on paper. [ReadSystem] and
// [ReadPair] take files: JSON, CSV, TSV, xlsx, Matrix Market, TPLib's format, LaTeX,
// and text from MATLAB, NumPy, Julia or R. [ReadMatrix] and [ParseMatrix] take
// one matrix. The content tells the format, so none has to be named.
//
// Numbers are read exactly. Encodings, separators, titles, headers and row
// labels are recognised where the file shows them. Where it could mean two
// things, the reader returns an [*Error] that names the place, the cause and
// the [Option] that settles it. An empty cell is never read as 0.
//
// A semifield or a relation that a title, a comment or a constructor states is
// honoured if it is clear, and refused if it is not.
//
// Reading takes time in proportion to the size of the input, which is limited
// to 512 MiB and to 50 million entries a matrix.
package sysfile
