package install

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/site"
)

// pinnedLite is the release of JupyterLite for which the site's scripts are written.
const pinnedLite = "0.8.7"

// WriteSite writes to the folder out a static JupyterLite site, in which the
// notebooks among files run with no server. Folders named "solutions" are left
// out unless solutions is set. It fetches JupyterLite and compiles the kernel if
// need be, and says on progress what it is doing.
func WriteSite(ctx context.Context, out string, files fs.FS, solutions bool, progress io.Writer) error {
	if err := site.CheckOutput(out); err != nil {
		return err
	}
	contents, err := site.Select(files, solutions)
	if err != nil {
		return fmt.Errorf("cannot read the notebooks: %w", err)
	}
	lite, err := findLite(ctx, progress)
	if err != nil {
		return err
	}
	parts := site.Parts{Pages: lite.pages(), Widgets: os.DirFS(lite.widgets())}
	if parts.Kernel, err = site.Kernel(ctx, progress); err != nil {
		return err
	}
	if parts.Kernel["logo-svg.svg"], err = template.ReadFile("logos/logo-svg.svg"); err != nil {
		return err
	}
	fmt.Fprintf(progress, "Writing the site, with %s and %s.\n",
		wording.Count(contents.Notebooks, "notebook", "notebooks"),
		wording.Count(contents.Others, "other file", "other files"))
	for _, what := range contents.LeftOut {
		fmt.Fprintf(progress, "  left out: %s\n", what)
	}
	if err := site.Write(out, parts, contents); err != nil {
		return fmt.Errorf("cannot write the site: %w", err)
	}
	return nil
}

// A liteInstallation is where jupyterlite-core and jupyterlab_widgets are. Only
// their finished pages are used: none of their Python is run.
type liteInstallation struct{ Packages, Prefix string }

func (l liteInstallation) pages() string {
	return filepath.Join(l.Packages, "jupyterlite_core", "jupyterlite-app-"+pinnedLite+".tgz")
}

func (l liteInstallation) widgets() string { return widgetsIn(PrefixDataDir(l.Prefix)) }

// usable reports whether both are there, in their pinned releases.
func (l liteInstallation) usable() bool {
	_, noPages := os.Stat(l.pages())
	_, noWidgets := os.Stat(filepath.Join(l.Packages, "jupyterlab_widgets-"+pinnedWidgets+".dist-info"))
	return noPages == nil && noWidgets == nil && hasWidgets(PrefixDataDir(l.Prefix))
}

// findLite looks in the cache folder and in the Python on PATH, and otherwise fills the former.
func findLite(ctx context.Context, progress io.Writer) (liteInstallation, error) {
	cache, noCache := cacheFolder()
	folder := filepath.Join(cache, "jupyterlite-"+pinnedLite+"-widgets-"+pinnedWidgets)
	cached := liteInstallation{Packages: folder, Prefix: folder}
	if noCache == nil && cached.usable() {
		return cached, nil
	}
	python, havePython := findPython(ctx)
	if havePython {
		own := liteInstallation{Prefix: python.Prefix}
		const report = `import json, sysconfig; print(json.dumps(sysconfig.get_path("purelib")))`
		line, _ := lastLine(ctx, python.Path, "-c", report)
		if json.Unmarshal([]byte(line), &own.Packages) == nil && own.usable() {
			return own, nil
		}
	}
	if noCache != nil {
		return cached, fmt.Errorf("found no JupyterLite, and no cache folder to put one in: %w", noCache)
	}
	requirements := []string{"jupyterlite-core==" + pinnedLite, widgetsRequirement}
	if err := fillOnce(folder, func(attempt string) error {
		options := []string{"--target", attempt, "--no-deps", "--only-binary", ":all:", "--python-version", "3.12"}
		return addPackages(ctx, python.Path, progress, "JupyterLite, in "+cache, append(options, requirements...))
	}); err != nil {
		return cached, fmt.Errorf("%w. This takes Python or uv, and a network; or a Python on PATH that has %s and %s",
			err, requirements[0], requirements[1])
	}
	if !cached.usable() {
		return cached, fmt.Errorf("the JupyterLite in %s is damaged: delete that folder, and try again", folder)
	}
	return cached, nil
}
