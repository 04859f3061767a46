// Package grade scores a folder of submitted notebooks.
//
// The instructor's own notebook, the assignment, says which exercises there
// are, on what data and for how many points. A submission is run afresh and
// earns an exercise's points if its last check of that very problem passes.
// Every notebook runs in a process of its own, which reports each check as it
// is made, so a crash or a hang keeps the points earned before it.
package grade

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/text/unicode/norm"
)

// The statuses of a row.
const (
	statusOK        = "ok"
	statusCorrupt   = "corrupt"
	statusTimeout   = "timeout"
	statusMemory    = "memory"
	statusCrashed   = "crashed"
	statusUnmatched = "unmatched"
	statusUngraded  = "ungraded"
)

// An Assignment is a notebook as the instructor wrote it, with or without answers.
type Assignment struct {
	Name    string
	Content []byte
}

// Options say how to grade.
type Options struct {
	Assignments     []Assignment
	Worker          []string      // the command line of a process that calls Work
	Timeout         time.Duration // for each notebook
	Memory          int64         // bytes for each notebook
	Jobs            int
	Data            string    // a folder whose files each notebook finds in its own; none if ""
	StudentFromPath bool      // a submission's path, not its variable "student", picks its problems
	Done            func(Row) // called as each row is ready, perhaps from several goroutines
}

// A Row is the grade of one submission.
type Row struct {
	File       string // within the folder, with slashes
	Student    string
	Assignment string
	Status     string
	Scores     []Score
	Notes      []string
	personal   bool // its problems depend on Student
}

// A Score is the grade of one exercise.
type Score struct {
	Exercise      string
	Points, OutOf int
}

// Sum adds up the row's scores.
func (r Row) Sum() (points, outOf int) {
	for _, score := range r.Scores {
		points, outOf = points+score.Points, outOf+score.OutOf
	}
	return points, outOf
}

// A key is an assignment with what came of running it as it stands.
type key struct {
	Assignment
	*outcome
}

// Folder grades every notebook under dir, and returns the rows in the order of their paths.
func Folder(ctx context.Context, dir string, opts Options) ([]Row, error) {
	files, err := submissions(dir)
	if err != nil {
		return nil, err
	}
	var keys []key
	for _, assignment := range opts.Assignments {
		result, err := runAssignment(ctx, assignment, nil, opts)
		if err != nil {
			return nil, err
		}
		keys = append(keys, key{assignment, result})
	}
	rows := make([]Row, len(files))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(opts.Jobs, 1))
	for i, file := range files {
		group.Go(func() (err error) {
			if rows[i], err = gradeFile(ctx, dir, file, keys, opts); err == nil && opts.Done != nil {
				opts.Done(rows[i])
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	noteSharedNames(rows)
	return rows, nil
}

// submissions lists the notebooks under dir, without the copies that Jupyter and macOS leave about.
func submissions(dir string) ([]string, error) {
	if info, err := os.Stat(dir); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", dir, errors.Unwrap(err))
	} else if !info.IsDir() {
		return nil, fmt.Errorf("%s is not a folder: name the folder that holds the submissions", dir)
	}
	var files []string
	// The trailing separator has a symbolic link to the folder followed.
	root := dir + string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if path == root {
			return err
		}
		name := entry.Name()
		switch {
		case entry.IsDir() && (strings.HasPrefix(name, ".") || name == "__MACOSX"):
			return fs.SkipDir
		case err != nil, // a folder that cannot be read gets a row that says so
			!entry.IsDir() && !strings.HasPrefix(name, "._") && strings.EqualFold(filepath.Ext(name), ".ipynb"):
			file, err := filepath.Rel(dir, path)
			files = append(files, filepath.ToSlash(file))
			return err
		}
		return nil
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("there is no .ipynb file under %s", dir)
	}
	return files, err
}

// runAssignment learns an assignment's exercises, as they are for the student if one is given.
func runAssignment(ctx context.Context, a Assignment, student *string, opts Options) (*outcome, error) {
	// Tight limits are meant for submissions: they must not cost the whole class its grades.
	opts.Timeout, opts.Memory = max(opts.Timeout, time.Minute), max(opts.Memory, 1<<30)
	result, err := launch(ctx, request{Content: a.Content, Assignment: true, Student: student}, opts)
	if err != nil {
		return nil, err
	}
	if result.status != statusOK {
		return nil, fmt.Errorf("the assignment %s does not run: %s", a.Name, result.detail)
	}
	if len(result.exercises) == 0 {
		return nil, fmt.Errorf("the assignment %s checks no exercise: it must call Check on each, if only with a blank answer", a.Name)
	}
	for _, name := range result.exercises {
		if len(result.marks[name]) > 1 {
			return nil, fmt.Errorf("the assignment %s has different problems named %q", a.Name, name)
		}
	}
	return result, nil
}

// gradeFile fails only if grading itself cannot go on. Whatever is wrong with the file goes in its row.
func gradeFile(ctx context.Context, dir, file string, keys []key, opts Options) (Row, error) {
	path, err := filepath.Abs(filepath.Join(dir, filepath.FromSlash(file)))
	if err != nil {
		return Row{}, err
	}
	work, err := launch(ctx, request{Path: []byte(path)}, opts)
	if err != nil {
		return Row{}, err
	}
	row, student := Row{File: file, Status: work.status}, work.student
	if opts.StudentFromPath {
		first, _, _ := strings.Cut(strings.TrimSuffix(file, filepath.Ext(file)), "/")
		student = new(norm.NFC.String(first)) // macOS decomposes the accents in a file's name, and keyboards do not
	}
	if student != nil {
		row.Student = *student
	}
	if work.detail != "" {
		row.Notes = append(row.Notes, work.detail)
	}
	row.Notes = append(row.Notes, work.failures...)

	k, found := match(work, keys)
	if !found {
		if row.Status == statusOK {
			row.Status = statusUnmatched
			row.Notes = append(row.Notes, "it matches no assignment: name its own with --assignment")
		}
		return row, nil
	}
	row.Assignment = k.Name
	if row.personal = k.student != nil && student != nil; row.personal && *student != *k.student {
		if k.outcome, err = runAssignment(ctx, k.Assignment, student, opts); err != nil {
			row.Status, row.Notes = statusUngraded, append(row.Notes, err.Error())
			return row, ctx.Err()
		}
	}
	row.score(k.outcome, work)
	return row, nil
}

// match finds the assignment with which a submission shares most exercises and
// cell ids. The ids identify one that hung before its first check.
func match(work *outcome, keys []key) (best key, found bool) {
	most := 0
	for _, k := range keys {
		shared := 0
		for _, name := range k.exercises {
			if work.marks[name] != nil {
				shared += len(k.cellIDs) + 1
			}
		}
		for _, id := range k.cellIDs {
			if id != "" && slices.Contains(work.cellIDs, id) {
				shared++
			}
		}
		if shared > most || len(keys) == 1 {
			best, most, found = k, shared, true
		}
	}
	return best, found
}

func (r *Row) score(assigned, work *outcome) {
	for _, name := range assigned.exercises {
		want := slices.Collect(maps.Values(assigned.marks[name]))[0] // runAssignment saw that there is one
		score := Score{Exercise: name, OutOf: want.Points}
		switch got, checked := work.marks[name][want.Problem]; {
		case got.Correct:
			score.Points = want.Points
		case !checked && work.marks[name] != nil:
			r.Notes = append(r.Notes, name+": not the assigned problem")
		case !checked && work.status == statusOK:
			r.Notes = append(r.Notes, name+": never checked")
		}
		r.Scores = append(r.Scores, score)
	}
}

// noteSharedNames points out submissions that got the same problems by giving the same name.
func noteSharedNames(rows []Row) {
	uses := map[[2]string]int{}
	for _, row := range rows {
		uses[[2]string{row.Assignment, row.Student}]++
	}
	for i, row := range rows {
		if n := uses[[2]string{row.Assignment, row.Student}]; n > 1 && row.personal {
			rows[i].Notes = append(row.Notes, fmt.Sprintf("%d submissions have this student name", n))
		}
	}
}
