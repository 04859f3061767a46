// Package version names the release that this source tree builds.
package version

// Number is the release, in semantic versioning.
const Number = "0.2.0"

// Key is where a notebook's output records, in its metadata, the release that
// made it. Release 0.1.0 recorded none.
const Key = "tropkernel"

// Stamp returns the metadata of an output that has the given forms. Plain text
// is the same in every release, so an output that has nothing else is not stamped.
func Stamp(forms map[string]string) map[string]any {
	for mime, content := range forms {
		if mime != "text/plain" && content != "" {
			return map[string]any{Key: Number}
		}
	}
	return map[string]any{}
}
