package site

import (
	"cmp"
	"io/fs"
	"path"
	"strings"
	"time"
)

// listingName is the file that tells the page what one folder holds, as a
// static host cannot be asked.
const listingName = "all.json"

// Contents are the files that a site offers in its file browser.
type Contents struct {
	Notebooks, Others int      // how many files of each kind
	LeftOut           []string // what was passed over, other than hidden files, each with the reason

	files    fs.FS
	listings map[string][]entry // by folder
}

// An entry describes a file or a folder as Jupyter's contents API does.
type entry struct {
	Name     string    `json:"name"`
	Path     string    `json:"path"`
	Type     string    `json:"type"`
	Size     int64     `json:"size"`
	Created  time.Time `json:"created"`
	Modified time.Time `json:"last_modified"`
	Writable bool      `json:"writable"`
}

// Select chooses what to publish of files: everything but hidden files, sites
// made earlier, and, unless they are wanted, folders named "solutions".
func Select(files fs.FS, solutions bool) (*Contents, error) {
	c := &Contents{files: files, listings: map[string][]entry{".": {}}}
	now := time.Now().UTC().Truncate(time.Second) // for embedded files, which have no time
	return c, fs.WalkDir(files, ".", func(name string, found fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		skip := func(reason string) error {
			if reason != "" {
				c.LeftOut = append(c.LeftOut, name+" ("+reason+")")
			}
			if found.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		info, err := fs.Stat(files, name) // of what a link leads to
		switch {
		case strings.HasPrefix(found.Name(), "."):
			return skip("")
		case err != nil:
			return err
		case !found.IsDir() && !info.Mode().IsRegular():
			return skip("not a plain file, nor a link to one")
		case strings.ContainsAny(name, "%#?"):
			return skip("JupyterLite cannot fetch a name with %, # or ?")
		case found.IsDir() && isSite(files, name):
			return skip("a site")
		case found.IsDir() && strings.EqualFold(found.Name(), "solutions") && !solutions:
			return skip("--solutions publishes it")
		}
		changed := cmp.Or(info.ModTime(), now).UTC()
		e := entry{Name: found.Name(), Path: name, Size: info.Size(), Created: changed, Modified: changed, Writable: true}
		switch {
		case found.IsDir():
			e.Type, e.Size, c.listings[name] = "directory", 0, []entry{}
		case path.Ext(name) == ".ipynb":
			e.Type = "notebook"
			c.Notebooks++
		default:
			e.Type = "file"
			c.Others++
		}
		c.listings[path.Dir(name)] = append(c.listings[path.Dir(name)], e)
		return nil
	})
}

func (f folder) addContents(c *Contents) error {
	for dir, entries := range c.listings {
		listing := map[string][]entry{"content": entries}
		if err := f.writeJSON(path.Join("api/contents", dir, listingName), listing); err != nil {
			return err
		}
		for _, e := range entries {
			if e.Type == "directory" {
				continue
			}
			content, err := fs.ReadFile(c.files, e.Path)
			if err != nil {
				return err
			}
			if err := f.write(path.Join("files", e.Path), content); err != nil {
				return err
			}
		}
	}
	return nil
}
