package notebooks

import (
	"embed"
	"io/fs"
)

//go:embed *.ipynb course/*.ipynb course/solutions/*.ipynb
var files embed.FS

// Files returns the notebooks that come with tropkernel, saved with their
// outputs: the tour and the worked examples at the top, and the exercises in
// the folder "course".
func Files() fs.FS { return files }
