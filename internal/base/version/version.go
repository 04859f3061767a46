// Package version names the release that this source tree builds.
package version

// Number is the release, in semantic versioning.
const Number = "0.1.0"
