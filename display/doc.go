// Package display turns values into what a notebook shows.
//
// A [Bundle] holds one value in several forms. [Render] makes the bundle of any
// value, and a cell does that for its last expression. Every result of package
// tropical has HTML, aligned plain text and LaTeX. [Show] displays values in the
// middle of a cell, [Table] and [Chart] present your own results, and [Plane],
// [Tree] and [Digraph] draw pictures.
//
// The same value always gives the same bytes. A large value is elided, with a
// count of what is hidden. Labels are never read as markup. The HTML has no
// script or style sheet, so it reads the same in an untrusted notebook and in a
// dark theme.
package display
