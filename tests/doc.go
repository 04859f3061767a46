// Package tests holds the end-to-end tests: the real binary, Jupyter's own
// clients and a real browser. The Go tests set the stage and run the scripts in
// python/, which need the packages in requirements.txt.
package tests
