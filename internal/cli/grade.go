package cli

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/notebook/grade"
	"github.com/tropkernel/tropkernel/notebooks"
)

type gradeFlags struct {
	assignments     []string
	output, data    string
	timeout         timeLimit
	memory          *parsedFlag[int64]
	jobs            int
	studentFromPath bool
}

func gradeCommand() *cobra.Command {
	flags := gradeFlags{timeout: timeLimit(time.Minute), memory: newFlag("SIZE", parseSize(1<<20))}
	flags.memory.value = 1 << 30
	cmd := &cobra.Command{
		Use:   "grade FOLDER",
		Short: "Run a folder of submitted notebooks and print a CSV of scores",
		Long: `Grade runs every notebook under FOLDER, each in its own process, and scores the
exercises that it checks. The problems and their points come from your own copy
of the assignment, by default the course that comes with tropkernel. Saved and
printed outputs count for nothing.

A notebook that hangs, crashes or is corrupt costs only its own row.

Submissions are programs, and they run with your rights: they can read, change
and send your files. Grade them in a container or under another account.`,
		Example: `  tropkernel grade submissions --output scores.csv
  tropkernel grade submissions --assignment homework-2.ipynb --timeout 20`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	cmd.Flags().StringArrayVarP(&flags.assignments, "assignment", "a", nil, "your copy of a `NOTEBOOK` that was handed out; can be repeated (default: the course)")
	cmd.Flags().StringVarP(&flags.output, "output", "o", "-", "write the CSV to `FILE`")
	cmd.Flags().Var(&flags.timeout, "timeout", "the time limit for each notebook: 30, 90s or 5m")
	cmd.Flags().Var(flags.memory, "memory", "the memory limit for each notebook, such as 2G; a bare number is MiB (default: 1G)")
	cmd.Flags().IntVarP(&flags.jobs, "jobs", "j", runtime.GOMAXPROCS(0), "run `N` notebooks at once")
	cmd.Flags().StringVar(&flags.data, "data", "", "copy the files of `FOLDER` to where each notebook runs")
	cmd.Flags().BoolVar(&flags.studentFromPath, "student-from-path", false, "take the student from NAME.ipynb or NAME/, not from the notebook")
	return cmd
}

func gradeWorkerCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "grade-worker",
		Short:   "Run one notebook for grade, which starts this command itself",
		Example: "  tropkernel grade submissions",
		Hidden:  true,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return grade.Work(cmd.InOrStdin(), cmd.OutOrStdout()) },
	}
}

func (f gradeFlags) run(cmd *cobra.Command, dir string) error {
	switch {
	case f.timeout == 0:
		return usagef("--timeout must be more than 0")
	case f.memory.value < 64<<20 || f.memory.value > 1<<50:
		return usagef("--memory must be from 64 MiB to 1 PiB, not %s", wording.Bytes(f.memory.value))
	case f.jobs < 1:
		return usagef("--jobs must be at least 1, not %d", f.jobs)
	case f.output == "" || strings.EqualFold(filepath.Ext(f.output), ".ipynb"):
		return usagef("--output should name a CSV file, not %q", f.output)
	}
	if err := checkDestination(f.output); err != nil {
		return err
	}
	assignments, err := readAssignments(f.assignments)
	if err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	var mu sync.Mutex
	rows, err := grade.Folder(ctx, dir, grade.Options{
		Assignments: assignments, Worker: []string{self, gradeWorkerCommand().Name()},
		Timeout: time.Duration(f.timeout), Memory: f.memory.value, Jobs: f.jobs,
		Data: f.data, StudentFromPath: f.studentFromPath,
		Done: func(row grade.Row) {
			mu.Lock()
			defer mu.Unlock()
			points, outOf := row.Sum()
			fmt.Fprintf(cmd.ErrOrStderr(), "%s: %d of %d, %s\n", grade.Inert(row.File), points, outOf, row.Status)
		},
	})
	if err != nil {
		return err
	}
	var table bytes.Buffer
	if err := grade.WriteCSV(&table, rows); err != nil {
		return err
	}
	return saveTo(f.output, cmd.OutOrStdout(), table.Bytes())
}

// readAssignments reads the named files or, if there are none, the course.
func readAssignments(files []string) ([]grade.Assignment, error) {
	read := os.ReadFile
	if len(files) == 0 {
		var err error
		if files, err = fs.Glob(notebooks.Files(), "course/*.ipynb"); err != nil {
			return nil, err
		}
		read = func(name string) ([]byte, error) { return fs.ReadFile(notebooks.Files(), name) }
	}
	var assignments []grade.Assignment
	for _, file := range files {
		content, err := read(file)
		if err != nil {
			return nil, fmt.Errorf("cannot read an assignment: %w", err)
		}
		assignments = append(assignments, grade.Assignment{Name: path.Base(filepath.ToSlash(file)), Content: content})
	}
	return assignments, nil
}
