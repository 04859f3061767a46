// Package site assembles a static JupyterLite site: its pages, the widgets'
// extension, the kernel as WebAssembly with the scripts in web/, and notebooks.
//
// JupyterLite's own builder would need all of Jupyter's server to list the
// notebooks. What it writes for a site like ours is a few JSON files, so this
// package writes them, and takes only the finished pages from the pinned release.
package site

import (
	"archive/tar"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/version"
)

//go:embed web/*.js
var scripts embed.FS

const widgetsName = "@jupyter-widgets/jupyterlab-manager"

// Parts are what a site is made of, besides its notebooks.
type Parts struct {
	Pages   string            // the path of JupyterLite's archive
	Widgets fs.FS             // the extension that draws controls
	Kernel  map[string][]byte // the files that go beside the scripts, by name
}

// A folder is where a site is being written.
type folder string

func (f folder) path(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

func (f folder) write(name string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(f.path(name)), 0o755); err != nil {
		return err
	}
	return os.WriteFile(f.path(name), content, 0o644)
}

func (f folder) writeJSON(name string, value any) error {
	text, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		return err
	}
	return f.write(name, append(text, '\n'))
}

func readJSON(files fs.FS, name string, into any) error {
	text, err := fs.ReadFile(files, name)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, into); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// An extension is an entry in JupyterLite's list of them.
type extension struct {
	Name   string `json:"name"`
	Load   string `json:"load"`
	Module string `json:"extension"`
}

func (f folder) assemble(parts Parts, contents *Contents) error {
	if err := f.unpackPages(parts.Pages); err != nil {
		return fmt.Errorf("unpacking %s: %w", parts.Pages, err)
	}
	widgets, err := f.addWidgets(parts.Widgets)
	if err != nil {
		return fmt.Errorf("adding the widgets: %w", err)
	}
	kernel, err := f.addKernel(parts.Kernel)
	if err != nil {
		return err
	}
	return errors.Join(
		f.configure(widgets, kernel),
		f.addContents(contents),
		f.write(".nojekyll", nil), // or GitHub Pages would leave out names that start with "_"
		f.write(marker, []byte("This site was made by tropkernel "+version.Number+", which may replace it.\n")))
}

// unpackPages leaves out the source maps, which are most of the archive, and the tools that built it.
func (f folder) unpackPages(archive string) error {
	file, err := os.Open(archive)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		return err
	}
	for members := tar.NewReader(unzipped); ; {
		member, err := members.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		name := strings.TrimPrefix(member.Name, "package/")
		if !filepath.IsLocal(name) {
			return fmt.Errorf("%q lies outside the site", member.Name)
		}
		if member.Typeflag != tar.TypeReg || path.Ext(name) == ".map" || strings.HasPrefix(name, "rspack.") {
			continue
		}
		content, err := io.ReadAll(members)
		if err != nil {
			return err
		}
		if err := f.write(name, content); err != nil {
			return err
		}
	}
}

func (f folder) addWidgets(files fs.FS) (extension, error) {
	var manifest struct {
		Version string
		Lab     struct {
			Build extension `json:"_build"`
		} `json:"jupyterlab"`
	}
	var schema json.RawMessage
	if err := errors.Join(
		readJSON(files, "package.json", &manifest),
		readJSON(files, "schemas/"+widgetsName+"/plugin.json", &schema),
	); err != nil {
		return extension{}, err
	}
	manifest.Lab.Build.Name = widgetsName
	return manifest.Lab.Build, errors.Join(
		os.CopyFS(f.path("extensions/"+widgetsName), files),
		f.writeJSON("build/schemas/all_federated.json", []map[string]any{{
			"id": widgetsName + ":plugin", "version": manifest.Version, "schema": schema, "raw": "{}", "settings": struct{}{},
		}}))
}

// addKernel names the kernel's folder after what is in it, so that a browser
// never mixes cached files of an older kernel with those of this one.
func (f folder) addKernel(kernel map[string][]byte) (extension, error) {
	files := maps.Clone(kernel)
	names, err := fs.Glob(scripts, "web/*")
	if err != nil {
		return extension{}, err
	}
	for _, name := range names {
		if files[path.Base(name)], err = scripts.ReadFile(name); err != nil {
			return extension{}, err
		}
	}
	sum := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		sum.Write(files[name])
	}
	dir := fmt.Sprintf("%.6x", sum.Sum(nil))
	for name, content := range files {
		if err := f.write(path.Join("extensions/tropkernel", dir, name), content); err != nil {
			return extension{}, err
		}
	}
	return extension{Name: "tropkernel", Load: dir + "/remoteEntry.js", Module: "./extension"}, nil
}

func (f folder) configure(extensions ...extension) error {
	const name = "jupyter-lite.json"
	var config struct {
		Version int            `json:"jupyter-lite-schema-version"`
		Data    map[string]any `json:"jupyter-config-data"`
	}
	if err := readJSON(os.DirFS(string(f)), name, &config); err != nil {
		return err
	}
	maps.Copy(config.Data, map[string]any{
		"defaultKernelName":    "tropkernel",
		"federated_extensions": extensions,
		"contentsAllJsonFile":  listingName,
		// Other kernels reach the files through a service worker. Ours does not need one.
		"disabledExtensions": []string{"@jupyterlite/application-extension:service-worker-manager"},
	})
	return f.writeJSON(name, config)
}
