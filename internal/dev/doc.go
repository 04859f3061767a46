// Package dev holds what is never linked into the product: benchmarks, peers,
// seeded families of systems, the release builder and the set-up of tests. Its
// own test keeps the imports of the whole tree running downwards.
package dev
