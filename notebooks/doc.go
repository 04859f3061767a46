// Package notebooks holds the notebooks that come with tropkernel. The code
// that reads, runs, checks and exports notebooks is internal, and is reached
// through the commands "tropkernel run" and "tropkernel grade".
package notebooks

//go:generate go run ./internal/refresh
